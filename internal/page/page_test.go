package page_test

import (
	"net/http"
	"net/http/httptest"
	"testing"
	"testing/fstest"

	"github.com/tactus-rti/tactus/internal/browsertest"
	"github.com/tactus-rti/tactus/internal/page"
)

func TestTextStaysTextAndNoInlineScriptRuns(t *testing.T) {
	mux := http.NewServeMux()
	page.Register(mux, fstest.MapFS{
		"index.html": {Data: []byte(`<!doctype html><link rel="stylesheet" href="/shared/look.css"><p id="p"></p><script>window.inline = true</script><script type="module" src="/page/main.js"></script>`)},
		"main.js": {Data: []byte(`import {byId, fill} from "/shared/dom.js"; import {plot} from "/shared/plot.js";
			fill(byId("p"), "<b>bold</b>", plot([[[0, 0], [10, 4]]], 400, 200, "a plot"));`)},
	})
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	tab := browsertest.Open(t, server.URL)
	tab.WaitText("#p", "<b>bold</b>")
	if browsertest.Eval[bool](tab, "Boolean(window.inline)") {
		t.Error("an inline script ran")
	}
	if got, want := browsertest.Eval[string](tab, `document.querySelector("path").getAttribute("d")`), "M52.0 178.0h0H382.0V8.0"; got != want {
		t.Errorf("the plot's path is %s, want %s", got, want)
	}
	const wholeLabels = `import("/shared/plot.js").then(({plot}) => {
		const drawn = document.body.appendChild(plot([[[0, 5000000.25], [1, 5000000.75]]], 400, 100, ""));
		return [...drawn.querySelectorAll("[text-anchor=end]")].filter(e => e.getBBox().x >= 0).map(e => e.textContent).join();
	})`
	if got, want := browsertest.Eval[string](tab, wholeLabels), "5000000.5"; got != want {
		t.Errorf("the labels that are whole are %q, want %q", got, want)
	}
}
