package redact_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"

	"github.com/beanrun/beanrun/internal/problem/redact"
)

func TestIsSecret(t *testing.T) {
	for _, key := range strings.Fields("password db.PASSWORD clientSecret api-key APIKey access_token credentials db.pass privateKey pwd") {
		assert.True(t, redact.IsSecret(key), key)
		assert.Equal(t, redact.Hidden, redact.Value(key, "x"))
		assert.Empty(t, redact.Value(key, ""))
	}
	for _, key := range strings.Fields("user key bypass passenger url") {
		assert.Equal(t, "x", redact.Value(key, "x"), key)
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
		want = strings.ReplaceAll(want, "*", redact.Hidden)
		assert.Equal(t, want, redact.Passwords(text))
		assert.Equal(t, want, redact.Passwords(want), "masking twice")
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
		assert.Equal(t, strings.ReplaceAll(c.want, "*", redact.Hidden), redact.Scrub(c.text, c.secrets))
	}
}

func TestTextIsMadeFitToShow(t *testing.T) {
	assert.Equal(t, `é\n\x1b[0m\u202e`+"\ufffd", redact.Plain("é\n\x1b[0m\u202e\xff"))
	assert.Equal(t, "ab...yz", redact.Shorten("abcdefxyz", 4))
	assert.True(t, utf8.ValidString(redact.Shorten(strings.Repeat("é", 20), 6)))
	assert.Equal(t, `"x://u:******@h\n"`, redact.Quote("x://u:pw@h\n"))
}
