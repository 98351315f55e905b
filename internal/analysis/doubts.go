package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// errOfBean is the cause of a failure that would not be one if a bean were replaced by another.
var errOfBean = errors.New("the type of a bean")

// doubts are the reasons why the container may not meet a mistake that the definitions show. Each is
// the hint that its warnings get, or empty.
type doubts struct {
	adds      string // beans may be defined that the check does not see
	unread    string // so they may, but not by code that is there to define them
	edits     string // any definition may be changed
	populates string // properties may be changed or skipped
	replaces  string // a bean may be handed out as another
	// named has the beans whose names a post-processor's definition mentions.
	named map[*bean]string
	// early has the factory post-processors, which are built before they can change anything.
	early map[*bean]bool
}

func implements[T any](t typedesc.Type) bool { return t != nil && t.AssignableTo(typedesc.For[T]()) }

func (c *analyzer) findDoubts() {
	d := &c.doubts
	d.named, d.early = map[*bean]string{}, map[*bean]bool{}
	if c.lacksFiles() {
		d.unread = "it may be in a file that could not be read"
	}
	for _, b := range c.beans {
		if b.raw.Abstract {
			continue
		}
		c.noteScopes(b)
		if !c.typed() {
			c.doubtByName(b)
		} else if t := c.instanceType(b); t != nil && c.helperOf(b) == "" {
			c.doubtByRole(b, c.rolesOf(t))
		}
	}
	c.unresolved = c.unresolved || d.edits != ""
}

// lacksFiles reports whether an import has failed, or a file with a mistake has yielded no beans.
func (c *analyzer) lacksFiles() bool {
	return slices.ContainsFunc(c.Errors, func(e *beans.Error) bool {
		inFile := func(b *bean) bool { return b.raw.Pos.File == e.Pos.File }
		return e.Bean == "" && (e.Is(beans.ErrNoSuchResource) || e.Is(beans.ErrPlaceholder) || !slices.ContainsFunc(c.beans, inFile))
	})
}

func (c *analyzer) doubtByRole(b *bean, roles Role) {
	edits := roles.Has(RegistryPostProcessor | FactoryPostProcessor)
	populates := roles.Has(BeforeInstantiationProcessor | PropertiesProcessor | AfterInstantiationProcessor | MergedDefinitionProcessor)
	replaces := roles.Has(BeforeInstantiationProcessor | BeforeInitProcessor | AfterInitProcessor | EarlyReferenceProcessor)
	switch {
	case edits:
		b.lacks(OfDefinitions, b.raw.Pos, "it is a post-processor that may change any definition")
	case populates || replaces:
		b.lacks(OfInstances, b.raw.Pos, "it is a post-processor that may change or replace any bean")
	default:
		return
	}
	d := &c.doubts
	note := func(can bool, doubt *string, deed string) {
		if can && *doubt == "" {
			*doubt = fmt.Sprintf("the post-processor %q may %s", b.Name, deed)
		}
	}
	note(roles.Has(RegistryPostProcessor), &d.adds, "define it")
	note(edits, &d.edits, "change that")
	note(populates, &d.populates, "change that")
	note(replaces, &d.replaces, "replace that bean")
	if d.early[b] = edits; edits || populates {
		definition.Values(b.def, func(_ definition.Site, v beans.Value) bool {
			text, _ := v.(beans.Text)
			ref, _ := v.(beans.IDRef)
			if named := c.byName[c.CanonicalName(cmp.Or(text.Value, ref.Name))]; named != nil {
				d.named[named] = fmt.Sprintf("the post-processor %q names this bean, and may change it", b.Name)
			}
			return true
		})
	}
}

// doubtByName goes by the conventions of Java's libraries, since there are no types to tell.
func (c *analyzer) doubtByName(b *bean) {
	class := b.def.Class
	if strings.HasSuffix(class, "ScannerConfigurer") || strings.HasSuffix(class, "RegistryPostProcessor") {
		c.doubts.adds = fmt.Sprintf("the post-processor %q may define it", b.Name)
	}
	if element := b.def.Element; isForeign(b.def) && (strings.Contains(element, "scan") || element == "repositories") {
		c.doubts.adds = fmt.Sprintf("the element <%s> may define it", element)
	}
}

// isForeign reports whether a definition only holds the place of an element of an unknown namespace.
func isForeign(def *beans.Definition) bool {
	return def.Element != "" && def.Class == "" && def.FactoryBean == "" && def.Supplier == nil
}

// about returns why a mistake may be none. A post-processor could make up for anything, but one that
// mends a near miss of a name, a class or a loop is less likely than a slip of the hand.
func (d *doubts) about(b *bean, mistake *beans.Error) string {
	is := func(kinds ...error) bool { return slices.Contains(kinds, mistake.Kind) }
	switch root := b.root(); {
	case d.early[root], is(beans.ErrPlaceholder, beans.ErrLimit, beans.ErrNoSuchResource):
		return ""
	case d.named[root] != "":
		return d.named[root]
	case is(beans.ErrNoSuchBean) && d.adds != "":
		return d.adds
	case errors.Is(mistake.Err, errOfBean):
		return cmp.Or(d.replaces, d.edits)
	case isNearMiss(mistake.Hints), is(beans.ErrNoSuchClass, beans.ErrBadDefinition, beans.ErrExpression, beans.ErrInCreation, beans.ErrDependsOnCycle):
		return ""
	case is(beans.ErrNoSuchBean):
		return cmp.Or(d.unread, d.edits)
	case is(beans.ErrNoSuchProperty, beans.ErrConversion):
		return cmp.Or(d.edits, d.populates)
	default:
		return d.edits
	}
}

func isNearMiss(hints []string) bool {
	return slices.ContainsFunc(hints, func(hint string) bool { return strings.Contains(hint, "did you mean") })
}
