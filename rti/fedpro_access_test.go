package rti_test

import (
	"archive/zip"
	"bytes"
	"crypto/tls"
	"encoding/binary"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/coder/websocket"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/access/accesstest"
	"github.com/tactus-rti/tactus/rti"
)

func password(text string) string {
	data := words(uint32(len(text)))
	for _, r := range text {
		data = binary.BigEndian.AppendUint16(data, uint16(r))
	}
	return fmt.Sprintf(`{"HLAplainTextPassword" %q}`, data)
}

func TestProtocolClientsNeedTheSameCredentials(t *testing.T) {
	t.Parallel()
	keys, log := accesstest.Folder(t, true, access.User{Name: "cars", Federations: []string{"f"}}), &sharedLog{}
	ctx, server := startServer(t, rti.Options{FedPro: anyPort, Security: keys, Logger: log.logger()})
	cars := accesstest.Credentials(t, keys, "cars")
	config, secret := cars.TLS("127.0.0.1"), "cars:"+cars.Secret

	for url, config := range map[string]*tls.Config{"tcp://": nil, "ws://": nil, "tls://": {RootCAs: config.RootCAs}} {
		if conn, err := dialFedPro(t, url+server.FedProAddr(), config); err == nil {
			_, _ = conn.Write(frame{kind: 1, payload: words(1)}.bytes())
			if f, err := readFrame(conn); err == nil {
				t.Errorf("%s with no certificate got %+v", url, f)
			}
		}
	}
	until(ctx, t, func() bool { return log.has("this daemon needs TLS") })

	c := openSession(t, "wss://"+server.FedProAddr(), config)
	c.refused("Unauthorized", "connect")
	c.refused("Unauthorized", `connectWithCredentials {"HLAnoCredentials"}`)
	c.refused("InvalidCredentials", "connectWithCredentials %s", password(secret+"x"))
	c.refused("InvalidCredentials", `connectWithCredentials {"HLAplainTextPassword" "\xff\xff\xff\xff"}`)
	c.refused("ConnectionFailed", `connectWithConfiguration {"" "" "API.version=IEEE 1516-2010"}`)
	c.refused("NotConnected", "listFederationExecutions")
	c.must("connectWithCredentials %s", password(secret))
	c.refused("Unauthorized", `createFederationExecution "g" harbour.xml`)
	c.joinHarbour("a")
	c.must("resignFederationExecution")
	c.must("disconnect")
	c.refused("Unauthorized", "connect")

	c = openSession(t, "tls://"+server.FedProAddr(), config)
	wantPart(t, c.must(`connectWithConfiguration {"" "" "API.version=IEEE 1516-2010\ntactus.password=%s"}`, secret), "SETTINGS_APPLIED")
	_, err := server.Create(rti.FederationOptions{Name: "hidden"})
	check(t, err)
	c.must("listFederationExecutions")
	wantEqual(t, c.nextCallback(), `reportFederationExecutions [{"f" "HLAfloat64Time"}]`)
	c.refused("Unauthorized", `joinFederationExecution "" "hidden"`)
	if log.has(cars.Secret) {
		t.Error("the log has the secret")
	}

	c = openSession(t, "tls://"+server.FedProAddr(), config)
	_, _ = c.conn.Write(c.frame(20, make([]byte, 1<<17)).bytes())
	c.wantClosed() // a stranger cannot make the daemon hold much
}

func TestAWebPageCannotOpenASession(t *testing.T) {
	t.Parallel()
	ctx, server := startServer(t, rti.Options{FedPro: anyPort})
	client := &http.Client{Transport: &http.Transport{DisableKeepAlives: true}}
	for _, options := range []websocket.DialOptions{
		{HTTPHeader: http.Header{"Origin": {"https://page.example"}}},
		{HTTPHeader: http.Header{"Origin": {"http://page.example"}}, Host: "page.example"},
	} {
		options.HTTPClient = client
		_, _, err := websocket.Dial(ctx, "ws://"+server.FedProAddr(), &options)
		wantError(t, err, "403")
	}
}

func TestAnUnchangedFederateJoinsARunByItsOwnPort(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux tells whose a connection is")
	}
	t.Parallel()
	ctx, server := startServer(t, rti.Options{Private: true, FedPro: anyPort})
	var trace bytes.Buffer
	run, err := server.Create(rti.FederationOptions{Name: "f", Modules: harbour(t), Federates: []string{"go", "java"}, Phases: 1, Trace: &trace})
	check(t, err)
	address, err := server.AdmitFedPro("f", "java")
	check(t, err)
	credentials := filepath.Join(t.TempDir(), "go.json")
	check(t, server.Admit("f", "go", credentials))
	openSession(t, "tcp://"+server.FedProAddr(), nil).refused("Unauthorized", "connect")

	c := connectTo(t, address)
	c.refused("FederationExecutionAlreadyExists", `createFederationExecution "f" harbour.xml`)
	c.refused("FederatesCurrentlyJoined", `destroyFederationExecution "f"`)
	c.refused("Unauthorized", `createFederationExecution "g" harbour.xml`)
	c.refused("Unauthorized", `joinFederationExecutionWithName "go" "" "f"`)
	c.joinHarbour("")
	wantEqual(t, federateNames(server), []string{"java"})

	// It only listens, and so never shows that it is ready.
	mb, err := ambassador.Join(ctx, ambassador.Config[float64]{
		RTI: server.URL(), Credentials: credentials, Federation: "f", Name: "go", Lookahead: 1, Publish: []string{"Signal"},
	})
	check(t, err)
	check(t, mb.SendAt(ctx, "Signal", nil, 1))
	_, _, err = mb.Advance(ctx, 5)
	check(t, err)
	wantPart(t, c.nextCallback(), "- 1 TIMESTAMP RECEIVE")
	check(t, mb.Resign(ctx))
	c.must("resignFederationExecution")
	c.must(`destroyFederationExecution "f"`)
	check(t, run.Close())
	wantPart(t, trace.String(), `"Signal"`)
}

func archive(t *testing.T, files map[string][]byte) string {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for name, content := range files {
		file, err := w.Create(name)
		check(t, err)
		_, err = file.Write(content)
		check(t, err)
	}
	check(t, w.Close())
	return fmt.Sprintf("{- %q}", data.Bytes())
}

func TestTheFormsOfAModule(t *testing.T) {
	t.Parallel()
	top, model := t.TempDir(), testModule(t, "harbour.xml")
	folder := filepath.Join(top, "foms")
	check(t, os.MkdirAll(filepath.Join(folder, "sub"), 0o700))
	for _, name := range []string{"outside.xml", "foms/in side.xml", "foms/sub/deep.xml"} {
		check(t, os.WriteFile(filepath.Join(top, name), model, 0o600))
	}
	_ = os.Symlink("../outside.xml", filepath.Join(folder, "link.xml")) // where that fails, there is no such file
	log := &sharedLog{}
	_, server := startServer(t, rti.Options{FedPro: anyPort, FOMDir: folder, Logger: log.logger()})
	c := connectTo(t, server.FedProAddr())

	named := func(name string) string { return fmt.Sprintf("{- - %q}", name) }
	for i, module := range []string{
		archive(t, map[string][]byte{"../m.xml": model}), named("in side.xml"), named("sub/deep.xml"), named(`C:\models\in side.xml`),
		named("file:/home/in%20side.xml"), named("https://models.example/a/in%20side.xml?v=2"),
	} {
		c.must(`createFederationExecution "f%d" %s`, i, module)
		c.must(`joinFederationExecution "" "f%d"`, i)
		c.must(`getObjectClassHandle "Ship"`)
		c.must("resignFederationExecution")
	}
	for _, name := range []string{"", "sub", "../outside.xml", filepath.Join(top, "outside.xml"), "file://" + top + "/outside.xml", "link.xml", "a\x00b"} {
		c.refused("CouldNotOpenFOM", `createFederationExecution "g" %s`, named(name))
	}
	half := archive(t, map[string][]byte{"m.xml": append(bytes.Repeat([]byte(" "), 33<<20), model...)})
	for reason, modules := range map[string]string{
		"not a valid zip": `{- "PK"}`, "holds 2 files": archive(t, map[string][]byte{"a": model, "b": model}),
		"the limit of 64 MiB": half + half, "m.xml: the file is empty": `{{"m.xml"}}`,
	} {
		wantPart(t, c.refused("ErrorReadingFOM", `createFederationExecutionWithModules "g" [%s]`, modules), reason)
	}
	if !log.has("archive is refused") {
		t.Error("the log does not tell of the archives")
	}
}

func TestHandlesDoNotDependOnTheOrderOfAModuleSet(t *testing.T) {
	t.Parallel()
	_, server := startServer(t, rti.Options{FedPro: anyPort})
	var handles []string
	for _, modules := range []string{"harbour.xml mim.xml", "mim.xml harbour.xml"} {
		c := connectTo(t, server.FedProAddr())
		c.must(`createFederationExecutionWithModules %q [%s]`, modules, modules)
		c.must(`joinFederationExecution "" %q`, modules)
		handles = append(handles, c.must(`getInteractionClassHandle "Signal"`))
	}
	if !strings.HasPrefix(handles[0], "#") || handles[0] != handles[1] {
		t.Errorf("the handles are %v", handles)
	}
}
