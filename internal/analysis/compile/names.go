package compile

import (
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/match"
)

// fixedLocals are the names that every generated function may use.
var fixedLocals = []string{"ctx", "app", "b", "err", "options"}

// ownMembers are those that App has whatever its beans are. The list must not grow, since that would
// rename fields in users' programs: a bean's member hides any later method of compiled.Container.
var ownMembers = []string{"Container", "Refresh", "Wait", "Close", "Shutdown", "Running", "Health", "Publish", "BeginRequest", "GetBean"}

// generatedName matches what a bean without a name is called.
var generatedName = regexp.MustCompile(`#\d+$`)

// groupSize is how many fields one struct gets. Go's compiler searches a struct for each selector, so
// that one struct for all beans would make it take quadratic time.
const groupSize = 128

// nameUnits gives each named bean a member of App. A name that needs no more than a capital comes
// first, so that "a-b" does not take AB from "aB".
func (p *program) nameUnits() {
	taken := map[string]bool{}
	for _, name := range ownMembers {
		taken[name] = true
	}
	for _, exact := range []bool{true, false} {
		for _, u := range p.units {
			wanted := exported(u.name)
			if u.holder != nil || u.member != "" || isTransactionAdvice(u.Bean) || generatedName.MatchString(u.name) || exact && (wanted != catalog.Capitalize(u.name) || taken[wanted]) {
				continue
			}
			if slices.Contains(ownMembers, wanted) {
				wanted += "Bean"
			}
			u.member = free(wanted, func(name string) bool { return taken[name] })
			taken[u.member] = true
		}
	}
	for _, u := range p.units {
		stem := u.stem()
		u.constant, u.builder = p.file.Declare("bean"+stem), p.file.Declare("build"+stem)
		p.imported[u.constant] = true
	}
	for _, group := range p.fieldGroups() {
		for _, u := range group.units {
			u.selector = strings.TrimPrefix(group.name+"."+u.member, ".")
		}
	}
}

// stem is what the names of a unit's constant and function end with.
func (u *unit) stem() string {
	if u.member != "" {
		return u.member
	}
	if u.holder == nil {
		return u.shortName()
	}
	root := u.holder
	for root.holder != nil {
		root = root.holder
	}
	return root.stem() + u.shortName()
}

// shortName is the bean's name or, for one without, the end of its class.
func (u *unit) shortName() string {
	name, _, generated := strings.Cut(u.name, "#")
	if generated {
		if name, _, _ = strings.Cut(name, "["); u.Definition.FactoryMethod != "" {
			name, _, _ = strings.Cut(strings.TrimPrefix(u.Definition.FactoryMethod, "New"), "[")
		}
		name = name[strings.LastIndexAny(name, "./")+1:]
	}
	return exported(name)
}

// fieldGroup is a struct with some of App's fields. Without a name, it is App itself.
type fieldGroup struct {
	name  string
	units []*unit
}

func (p *program) fieldGroups() (groups []fieldGroup) {
	if p.groups != nil {
		return p.groups
	}
	for _, u := range p.units {
		if !u.hasField() {
			continue
		}
		if len(groups) == 0 || len(groups[len(groups)-1].units) == groupSize {
			groups = append(groups, fieldGroup{})
		}
		groups[len(groups)-1].units = append(groups[len(groups)-1].units, u)
	}
	for i := 1; i < len(groups); i++ {
		groups[i].name = p.file.Declare("moreBeans" + strconv.Itoa(i))
	}
	p.groups = groups
	return groups
}

// exported makes an exported identifier of any name: "order-store" is OrderStore.
func exported(name string) string {
	joined := strings.Join(mapped(words(name), catalog.Capitalize), "")
	if first, _ := utf8.DecodeRuneInString(joined); !unicode.IsUpper(first) {
		return "Bean" + joined
	}
	return joined
}

// words splits a text at what no identifier has.
func words(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' })
}

// unexported is for a local variable: "HTTPServer" is httpServer.
func unexported(name string) string {
	names := match.Member{Name: exported(name)}.BeanNames()
	return names[len(names)-1]
}

// free returns the wanted name, or else the first with a number after it that is not taken.
func free(wanted string, taken func(string) bool) string {
	separator, name := "", wanted
	if last, _ := utf8.DecodeLastRuneInString(wanted); unicode.IsDigit(last) {
		separator = "_"
	}
	for n := 2; taken(name); n++ {
		name = wanted + separator + strconv.Itoa(n)
	}
	return name
}

func isReserved(name string) bool { return token.IsKeyword(name) || types.Universe.Lookup(name) != nil }

// inComment keeps text from a bean file inside a line comment.
func inComment(text string) string {
	return strings.ReplaceAll(redact.Plain(text), "\ufeff", `\ufeff`)
}
