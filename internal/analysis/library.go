package analysis

import (
	"encoding"
	"log/slog"
	"math/big"
	"net"
	"net/netip"
	"reflect"
	"regexp"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// standardUnmarshaler returns a new value of a standard type that parses itself, which runs none of
// the user's code. For any other type it returns nil.
func standardUnmarshaler(t typedesc.Type) encoding.TextUnmarshaler {
	switch t.PkgPath() + "." + t.Name() {
	case "log/slog.Level":
		return new(slog.Level)
	case "log/slog.LevelVar":
		return new(slog.LevelVar)
	case "math/big.Int":
		return new(big.Int)
	case "math/big.Float":
		return new(big.Float)
	case "math/big.Rat":
		return new(big.Rat)
	case "net.IP":
		return new(net.IP)
	case "net/netip.Addr":
		return new(netip.Addr)
	case "net/netip.AddrPort":
		return new(netip.AddrPort)
	case "net/netip.Prefix":
		return new(netip.Prefix)
	case "regexp.Regexp":
		return new(regexp.Regexp)
	default:
		return nil
	}
}

// warnOfModes tells of a file mode that is written as for chmod, in a value that fits its type.
func (r resolution) warnOfModes(v *Value, to typedesc.Type) {
	if v.Kind != TextValue && v.Items == nil {
		return
	}
	to = typedesc.Indirect(to)
	if v.Kind == TextValue && typedesc.Is(to, "io/fs", "FileMode") && r.Classes.Converter(to) == nil {
		if v.Source != nil {
			r = r.movedTo(v.Source.Position())
		}
		r.warnOfMode(strings.TrimSpace(v.Text), v.Secret)
		return
	}
	itemType, isList := convert.ItemType(to)
	if to.Kind() == reflect.Map && v.Kind == MapValue {
		itemType = to.Elem()
	} else if !isList {
		return
	}
	for _, item := range v.Items {
		r.warnOfModes(item, itemType)
	}
	if v.Kind == TextValue && typedesc.Is(itemType, "io/fs", "FileMode") {
		for part := range strings.SplitSeq(v.Text, ",") {
			item := *v
			item.Text = part
			r.warnOfModes(&item, itemType)
		}
	}
}

func (r resolution) warnOfMode(text string, secret bool) {
	const alike = 7 // up to here, octal and decimal agree
	octal, err := strconv.ParseUint(text, 8, 32)
	if err != nil || text[0] != '0' || octal <= alike || secret {
		return
	}
	r.warn(r.about(text), fault.New(beans.ErrConversion, "the file mode %q is read as a decimal number", text).
		Hint(`write "0o`+strconv.FormatUint(octal, 8)+`" for octal`))
}
