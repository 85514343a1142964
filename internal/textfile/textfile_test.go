package textfile

import (
	"strings"
	"testing"
)

func TestDecode(t *testing.T) {
	for _, test := range []struct {
		name, data, want string
		guessed          bool
	}{
		{"empty", "", "", false},
		{"UTF-8", "é€", "é€", false},
		{"marks", "\uFEFF\uFEFFé", "é", false},
		{"damaged UTF-8", "\uFEFFé\xff", "é\uFFFD", true},
		{"a stray byte", "éè \x92", "éè \uFFFD", true},
		{"line ends", "a\r\nb\rc\n", "a\nb\nc\n", false},
		{"Ctrl-Z", "a\n\x1a", "a\n", false},
		{"UTF-16LE", "\xff\xfe\xe9\x00\r\x00\n\x00", "é\n", false},
		{"UTF-16BE", "\xfe\xff\x00\xe9", "é", false},
		{"UTF-16LE unmarked", "a\x00,\x00\xe5\x65", "a,日", false},
		{"UTF-16BE unmarked", "\x00a\x00,\x65\xe5", "a,日", false},
		{"UTF-32LE", "\xff\xfe\x00\x00\xe9\x00\x00\x00", "é", false},
		{"code page", "\xe9\x80", "é€", true},
		{"declared", "<?xml version='1.0' encoding='windows-1251'?>\xe9", "<?xml version='1.0' encoding='windows-1251'?>й", false},
		{"declared DOS", "<?xml encoding='IBM850'?>\x82", "<?xml encoding='IBM850'?>é", false},
		{"wrongly declared UTF-8", "<?xml encoding='UTF-8'?>\xe9", "<?xml encoding='UTF-8'?>é", true},
		{"converted to UTF-8", "<?xml encoding='ISO-8859-1'?>é", "<?xml encoding='ISO-8859-1'?>é", false},
	} {
		got, err := Decode([]byte(test.data))
		if guessed := Guessed([]byte(test.data)); err != nil || string(got) != test.want || guessed != test.guessed {
			t.Errorf("%s: got %q, guessed %v, error %v; want %q, %v", test.name, got, guessed, err, test.want, test.guessed)
		}
	}
}

func TestDecodeRefuses(t *testing.T) {
	for data, want := range map[string]string{
		"\x7fELF\x00\x00\x00\x00\x01\x02": "not a text file",
		"<?xml encoding='runic'?>\xe9":    `unknown encoding "runic"`,
	} {
		if _, err := Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got error %v, want %q", data, err, want)
		}
	}
}
