package compile

import (
	"database/sql"
	"fmt"
	"reflect"
	"strings"
	"time"

	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/builtin/proxy"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/transaction"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/tx"
)

const txPackage = selfModule + "/tx"

func (p *program) tx(name string) string { return p.std(txPackage, name) }

func isTransactionAdvice(b *analysis.Bean) bool {
	return b.Definition.Class == proxy.TransactionAdviceClass
}

// isOfPackageTx reports whether a bean is a tx.Manager or a tx.DB that a built-in constructor makes.
func isOfPackageTx(b *analysis.Bean) bool {
	return b.Helper != "" && b.Type != nil && typedesc.Indirect(b.Type).PkgPath() == txPackage
}

// constructTx writes a built-in constructor of package tx. Its argument, if it has one, is the first field.
func (f *function) constructTx(maker *analysis.Call) {
	t, fields := typedesc.Indirect(f.u.typ), ""
	for _, arg := range maker.Args {
		fields = t.Fields()[0].Name + ": " + f.value(arg).code
	}
	f.fetchPart()
	f.line("%s := &%s{%s}", f.self, f.spell(t), fields)
}

func (p *program) transactionAdviceType() string {
	return p.helper("txAdvice", "// %[1]s is a bean of transaction advice. Its attributes stand with the methods that they are for.\n"+
		"type %[1]s struct{ manager *"+p.tx("Manager")+" }")
}

// transactionAdvice writes a <tx:advice>, or another TransactionInterceptor.
func (f *function) transactionAdvice() {
	f.beginProperties("transactionManager")
	var given []string
	if v := propertyOf(f.u.Bean, "transactionManager"); v != nil {
		given = append(given, f.heldValue(v))
	}
	f.fetchPart()
	f.line("return &%s{%s}, nil", f.transactionAdviceType(), f.manager(given))
}

// manager returns the value of the property transactionManager, or else gets the bean that stands for it.
func (f *function) manager(given []string) string {
	if given != nil {
		return given[0]
	}
	if target := f.named[f.u.Manager]; target != nil {
		return f.lookUpNow(target, "*"+f.tx("Manager"))
	}
	f.refuse("it has no transaction manager", `give it the property "transactionManager"`)
	return "nil"
}

// chosenManager returns the name of the manager that a comment asks for in place of the advice's own, or "".
func chosenManager(link advice.Link) string {
	if attribute, ok := link.Attribute.(*transaction.Attribute); ok && attribute.ManagerChosen {
		return attribute.Manager
	}
	return ""
}

// propagations is indexed by tx.Propagation.
var propagations = []string{"Required", "Supports", "Mandatory", "RequiresNew", "NotSupported", "Never", "Nested"}

func (f *function) attributes(a *transaction.Attribute) string {
	var fields, rules []string
	if a.Propagation != tx.Required {
		fields = append(fields, "Propagation: "+f.tx(propagations[a.Propagation]))
	}
	if a.Isolation != sql.LevelDefault {
		fields = append(fields, "Isolation: "+f.std("database/sql", "Level"+exported(a.Isolation.String())))
	}
	if a.ReadOnly {
		fields = append(fields, "ReadOnly: true")
	}
	if a.Timeout > 0 {
		fields = append(fields, "Timeout: "+f.duration(a.Timeout, typedesc.For[time.Duration]()).code)
	}
	for _, rule := range a.Rules {
		for _, match := range f.matches(rule) {
			if rule.Commit {
				match = strings.TrimPrefix(match+", Commit: true", ", ")
			}
			rules = append(rules, "{"+match+"}")
		}
	}
	if rules != nil {
		fields = append(fields, "Rules: []"+f.tx("Rule")+braces(rules))
	}
	return f.tx("Attributes") + braces(fields)
}

// matches writes the field Match of each tx.Rule that a rule takes.
func (f *function) matches(rule transaction.Rule) (fields []string) {
	switch {
	case rule.Type != nil:
		return []string{fmt.Sprintf("Match: %s[%s]", f.tx("As"), f.name(rule.Type))}
	case rule.Var == "":
		return []string{""}
	}
	sentinel := f.symbol(catalog.Split(rule.Var))
	fields = append(fields, "Match: "+call(f.tx("Is"), sentinel.code))
	if t := sentinel.typ; t.Kind() == reflect.Pointer && t.Elem().AssignableTo(typedesc.For[error]()) {
		fields = append(fields, "Match: "+call(f.tx("Is"), strings.TrimPrefix("*"+sentinel.code, "*&")))
	}
	return fields
}
