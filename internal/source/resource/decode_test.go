package resource_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/source/resource"
)

func TestDecode(t *testing.T) {
	for _, c := range []struct{ encoding, data, want string }{
		{"", "é", "é"},
		{"utf8", "\xEF\xBB\xBFé", "é"},
		{"GBK", "\xEF\xBB\xBFé", "é"},
		{"UTF-8", "\xFF\xFEa\x00\x3D\xD8\x00\xDE", "a😀"},
		{"UTF-16", "\x00a\xFF\xFD", "a\uFFFD"},
		{"", "\xFF\xFE\x00\x00a\x00\x00\x00", "a"},
		{"ISO-8859-1", "\xE9\x80", "é\u0080"},
		{"ISO8859_1", "\xE9\x80", "é\u0080"},
		{"Cp1252", "\xE9\x80", "é€"},
		{"GB2312", "\xD6\xD0", "中"},
		{"GB18030", "\x84\x31\xA4\x37", "\uFFFD"},
		{"Shift_JIS", "\x93\xFA", "日"},
		{"MS932", "\x93\xFA", "日"},
		{"EUC_KR", "\xC7\xD1", "한"},
		{"Big5", "\xA4\xA4", "中"},
		{"KOI8-R", "\xD1", "я"},
	} {
		got, err := resource.Decode([]byte(c.data), c.encoding)
		require.NoError(t, err, c.encoding)
		assert.Equal(t, c.want, got, c.encoding)
	}
}

func TestDecodeStopsAtBytesThatDoNotFit(t *testing.T) {
	for encoding, data := range map[string]string{
		"UTF-8":        "a\r\nb\xE9c",
		"US-ASCII":     "a\r\nb\xE9c",
		"windows-1252": "a\r\nb\x81c",
		"GBK":          "a\r\nb\xD6 ",
		"UTF-16LE":     "a\x00\r\x00\n\x00b\x00\x3D\xD8c\x00",
		"UTF-16BE":     "\x00a\x00\r\x00\n\x00b\x00",
	} {
		before, err := resource.Decode([]byte(data), encoding)
		require.EqualError(t, err, "line 2 has bytes that do not fit the encoding "+encoding)
		assert.Equal(t, "a\r\nb", before)
	}
}

func TestUnknownEncoding(t *testing.T) {
	_, err := resource.Decode([]byte("a"), "Klingon")
	assert.EqualError(t, err, `unknown encoding "Klingon"`)
}
