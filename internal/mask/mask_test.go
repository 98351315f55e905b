package mask_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"

	"github.com/beanrun/beanrun/internal/mask"
)

func TestIsSecret(t *testing.T) {
	for _, key := range strings.Fields("password db.PASSWORD clientSecret api-key APIKey access_token credentials db.pass privateKey pwd") {
		assert.True(t, mask.IsSecret(key), key)
		assert.Equal(t, mask.Hidden, mask.Value(key, "x"))
		assert.Empty(t, mask.Value(key, ""))
	}
	for _, key := range strings.Fields("user key bypass passenger url") {
		assert.Equal(t, "x", mask.Value(key, "x"), key)
	}
}

func TestPasswords(t *testing.T) {
	for text, want := range map[string]string{
		"postgres://bob:pw@db:5432/shop":        "postgres://bob:*@db:5432/shop",
		"redis://:pw@db":                        "redis://:*@db",
		"amqp://bob:p@w@db/x":                   "amqp://bob:*@db/x",
		"amqp://bob:p/w@db/x":                   "amqp://bob:*@db/x",
		"a://u:pw@h and b://v:pw@i":             "a://u:*@h and b://v:*@i",
		"bob:pw@tcp(db:3306)/shop":              "bob:*@tcp(db:3306)/shop",
		"jdbc:oracle:thin:bob/pw@db":            "jdbc:oracle:thin:bob/*@db",
		"host=db password=pw user=bob":          "host=db password=* user=bob",
		"host=db password='p w' user=bob":       "host=db password='*' user=bob",
		`Server=db;Password="p;w";User=bob`:     `Server=db;Password="*";User=bob`,
		`the text "Password=\"p;w\"" is bad`:    `the text "Password=\"*\"" is bad`,
		`the text "password=" as "x"`:           `the text "password=" as "x"`,
		"Server=db;Pwd={p;w};User=bob":          "Server=db;Pwd=*;User=bob",
		"https://example.com/?api_key=pw&a=b":   "https://example.com/?api_key=*&a=b",
		"https://example.com:8080/@bob":         "https://example.com:8080/@bob",
		"ssh://bob@example.com bob@example.com": "ssh://bob@example.com bob@example.com",
		`did you mean ref="password"?`:          `did you mean ref="password"?`,
	} {
		want = strings.ReplaceAll(want, "*", mask.Hidden)
		assert.Equal(t, want, mask.Passwords(text))
		assert.Equal(t, want, mask.Passwords(want), "masking twice")
	}
}

func TestScrub(t *testing.T) {
	for _, c := range []struct {
		text    string
		secrets []string
		want    string
	}{
		{"bad hunter2!", []string{" hunter2 ", ""}, "bad *!"},
		{`a bad "a"`, []string{"a"}, `a bad "*"`},
		{`bad "x\"y"`, []string{`x"y`}, `bad "*"`},
		{"bad long-tail", []string{"long", "long-tail"}, "bad *"},
		{"bad second", []string{"first\nsecond"}, "bad *"},
		{`bad "two"`, []string{"one, two"}, `bad "*"`},
	} {
		assert.Equal(t, strings.ReplaceAll(c.want, "*", mask.Hidden), mask.Scrub(c.text, c.secrets))
	}
}

func TestTextIsMadeFitToShow(t *testing.T) {
	assert.Equal(t, `é\n\x1b[0m\u202e`+"\ufffd", mask.Plain("é\n\x1b[0m\u202e\xff"))
	assert.Equal(t, "ab...yz", mask.Shorten("abcdefxyz", 4))
	assert.True(t, utf8.ValidString(mask.Shorten(strings.Repeat("é", 20), 6)))
	assert.Equal(t, `"x://u:******@h\n"`, mask.Quote("x://u:pw@h\n"))
}
