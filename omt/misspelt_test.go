package omt_test

import (
	"fmt"
	"testing"

	"github.com/tactus-rti/tactus/omt"
)

func TestMisspeltPropertiesAreReported(t *testing.T) {
	for attribute, want := range map[string]string{
		`<attribute><name>a</name><datatype>HLAoctet</datatype></attribute>`: `[m.xml:1: datatype of a is ignored; did you mean "dataType"?]`,
		`<attribute><name>a</name><ordr>TimeStamp</ordr></attribute>`:        `[m.xml:1: ordr of a is ignored; did you mean "order"?]`,
		`<attribute name="a" Order="TimeStamp"/>`:                            `[m.xml:1: Order of a is ignored; did you mean "order"?]`,
		`<attribute name="a" orderNotes="1" ownership="NoTransfer"/>`:        `[]`,
	} {
		module := ok(omt.Parse("m.xml", []byte(`<objectModel><objects><objectClass><name>HLAobjectRoot</name>`+
			`<objectClass><name>C</name>`+attribute+`</objectClass></objectClass></objects></objectModel>`)))(t)
		if got := fmt.Sprint(ok(omt.Merge(module))(t).Warnings()); got != want {
			t.Errorf("%s warns %s, want %s", attribute, got, want)
		}
	}
}
