package resource

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

// Marked returns the encoding that a byte-order mark names and the data after it, or "" and data.
func Marked(data []byte) (encodingName string, rest []byte) {
	for _, bom := range [...]struct{ mark, name string }{
		{"\xEF\xBB\xBF", "UTF-8"},
		{"\xFF\xFE\x00\x00", "UTF-32LE"}, {"\x00\x00\xFE\xFF", "UTF-32BE"},
		{"\xFF\xFE", "UTF-16LE"}, {"\xFE\xFF", "UTF-16BE"},
	} {
		if rest, ok := bytes.CutPrefix(data, []byte(bom.mark)); ok {
			return bom.name, rest
		}
	}
	return "", data
}

// Decode returns data as UTF-8. The encoding goes by its IANA or Java name, and "" is UTF-8; a
// byte-order mark overrules it and is dropped. If some bytes do not fit, Decode returns the text
// before them and an error that names their line.
func Decode(data []byte, encodingName string) (string, error) {
	if marked, rest := Marked(data); marked != "" {
		encodingName, data = marked, rest
	}
	var text string
	var whole bool
	switch strings.NewReplacer("-", "", "_", "").Replace(strings.ToUpper(strings.TrimSpace(encodingName))) {
	case "", "UTF8":
		encodingName = "UTF-8"
		text, whole = fromUTF8(data)
	case "UTF16", "UTF16BE":
		text, whole = fromUTF16(data, binary.BigEndian)
	case "UTF16LE":
		text, whole = fromUTF16(data, binary.LittleEndian)
	case "UTF32", "UTF32BE":
		text, whole = fromUTF32(data, binary.BigEndian)
	case "UTF32LE":
		text, whole = fromUTF32(data, binary.LittleEndian)
	default:
		legacy := lookUp(encodingName)
		if legacy == nil {
			return "", fault.New(fault.ErrBadDefinition, "unknown encoding %s", redact.Quote(encodingName)).
				Hint("use a name such as UTF-8, ISO-8859-1, windows-1252, GBK or Shift_JIS")
		}
		text, whole = fromLegacy(data, legacy)
	}
	if !whole {
		line := 1 + strings.Count(text, "\n") + strings.Count(text, "\r") - strings.Count(text, "\r\n")
		return text, fault.New(fault.ErrBadDefinition, "line %d has bytes that do not fit the encoding %s", line, encodingName).
			Hint("state the encoding that the file was saved in, or save it as " + encodingName)
	}
	return text, nil
}

// lookUp asks IANA's list first, because the web's takes Latin-1 and ASCII to mean windows-1252.
func lookUp(name string) encoding.Encoding {
	name = strings.ToLower(strings.TrimSpace(name))
	javaNames := strings.NewReplacer("iso8859_", "iso-8859-", "iso8859-", "iso-8859-", "8859_", "iso-8859-",
		"latin-", "latin", "ms936", "gbk", "ms949", "euc-kr", "cp949", "euc-kr", "ms950", "big5", "cp950", "big5",
		"cp932", "shift_jis", "cp874", "windows-874", "euc_cn", "gbk", "macroman", "macintosh", "_", "-")
	if name == "ascii" {
		name = "us-ascii"
	}
	for _, form := range [...]string{name, javaNames.Replace(name)} {
		if found, err := ianaindex.IANA.Encoding(form); err == nil && found != nil {
			return found
		}
	}
	for _, form := range [...]string{name, javaNames.Replace(name)} {
		if found, err := htmlindex.Get(form); err == nil && found != encoding.Replacement {
			return found
		}
	}
	return nil
}

func fromUTF8(data []byte) (text string, whole bool) {
	if utf8.Valid(data) {
		return string(data), true
	}
	for end := 0; ; {
		r, size := utf8.DecodeRune(data[end:])
		if r == utf8.RuneError && size <= 1 {
			return string(data[:end]), false
		}
		end += size
	}
}

func fromUTF16(data []byte, order binary.ByteOrder) (text string, whole bool) {
	var out strings.Builder
	out.Grow(len(data) / 2)
	for ; len(data) >= 2; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) {
			if len(data) < 4 {
				break
			}
			if r = utf16.DecodeRune(r, rune(order.Uint16(data[2:]))); r == utf8.RuneError {
				break
			}
			data = data[2:]
		}
		out.WriteRune(r)
	}
	return out.String(), len(data) == 0
}

func fromUTF32(data []byte, order binary.ByteOrder) (text string, whole bool) {
	var out strings.Builder
	for ; len(data) >= 4 && utf8.ValidRune(rune(order.Uint32(data))); data = data[4:] {
		out.WriteRune(rune(order.Uint32(data)))
	}
	return out.String(), len(data) == 0
}

// fromLegacy finds bad bytes by the U+FFFD that x/text puts in their place. Of the legacy encodings
// only GB18030 can spell that character, and then the text encodes back to the same bytes.
func fromLegacy(data []byte, legacy encoding.Encoding) (text string, whole bool) {
	decoded, err := legacy.NewDecoder().Bytes(data)
	bad := bytes.Index(decoded, []byte(string(utf8.RuneError)))
	if bad < 0 {
		return string(decoded), err == nil
	}
	if again, err := legacy.NewEncoder().Bytes(decoded); err == nil && bytes.Equal(again, data) {
		return string(decoded), true
	}
	return string(decoded[:bad]), false
}
