package transaction_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/transaction"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/tx"
)

func parse(t *testing.T, text string) *transaction.Attribute {
	a, err := transaction.Parse(text)
	require.NoError(t, err)
	return a
}

func TestTextAndOptions(t *testing.T) {
	want := &transaction.Attribute{
		Propagation: tx.RequiresNew, Isolation: sql.LevelSerializable, ReadOnly: true, Timeout: 5 * time.Second,
		Rules: []transaction.Rule{{Name: "A"}, {Name: "b.B", Commit: true}, {Name: "C", Commit: true}},
	}
	assert.Equal(t, want, parse(t, " PROPAGATION_REQUIRES_NEW, ISOLATION_SERIALIZABLE,readOnly,timeout_5,-A,+b.B,+C,"))
	commented, err := transaction.ParseOptions(`propagation=requires_new isolation=SERIALIZABLE read-only timeout=5s rollback-for=A no-rollback-for="b.B,C"`)
	require.NoError(t, err)
	assert.Equal(t, want, commented)
	assert.Equal(t, "REQUIRES_NEW, SERIALIZABLE, read-only, timeout 5s, rollback for A, no rollback for b.B, no rollback for C", want.String())
	assert.Equal(t, sql.LevelRepeatableRead, parse(t, "ISOLATION_REPEATABLE_READ").Isolation)
	assert.Zero(t, parse(t, "timeout_-1").Timeout)
	assert.Nil(t, parse(t, " "))

	for text, message := range map[string]string{
		"REQUIRED": "is no transaction attribute", "PROPAGATION_NEW": "unknown propagation", "ISOLATION_": "unknown isolation",
		"timeout_0": "above zero", "timeout_-2": "above zero", "timeout_99999999999": "above zero",
	} {
		_, err := transaction.Parse(text)
		assert.ErrorContains(t, err, message, text)
	}
	for options, message := range map[string]string{
		"readOnly": "unknown option", "timeout": "needs a value", "read-only read-only=false": "twice", "read-only=perhaps": `cannot be "perhaps"`,
	} {
		_, err := transaction.ParseOptions(options)
		assert.ErrorContains(t, err, message, options)
	}
}

func FuzzText(f *testing.F) {
	f.Add("PROPAGATION_NESTED,ISOLATION_READ_COMMITTED,readOnly,timeout_1.5s,-A,+B")
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = transaction.ParseOptions(text) // it must not panic
		if a, _ := transaction.Parse(text); a != nil {
			require.Equal(t, a.String(), parse(t, a.Text()).String())
		}
	})
}

type codeError struct{ code int }

func (codeError) Error() string { return "code" }

var (
	errPlain, errOther = errors.New("plain"), errors.New("other")
	errSeven           = codeError{7}
)

func errorClasses() catalog.Stack {
	types := beans.NewTypeRegistry()
	beans.Register[codeError](types)
	beans.Register[fs.PathError](types, beans.ExactName())
	beans.Register[net.Error](types, beans.ExactName())
	beans.Register[time.Time](types)
	beans.RegisterVar(types, "example.com/a/dao.ErrPlain", &errPlain)
	beans.RegisterVar(types, "example.com/b/dao.ErrPlain", &errOther)
	beans.RegisterVar(types, "example.com/a/dao.ErrSeven", &errSeven)
	return catalog.Stack{(*catalog.Catalog)(types)}
}

func TestTheNarrowestRuleComesFirst(t *testing.T) {
	a := parse(t, "-Throwable,+java.lang.RuntimeException,+net.Error,-codeError,+ErrSeven,+*io/fs.PathError,-com.acme.a.dao.ErrPlain")
	require.NoError(t, a.Resolve(errorClasses()))
	first := func(err error) string {
		for i, rule := range a.Runtime().Rules {
			if rule.Match == nil || rule.Match(err) {
				return a.Rules[i].Name
			}
		}
		return ""
	}
	for err, name := range map[error]string{
		errSeven: "ErrSeven", codeError{8}: "codeError", &codeError{8}: "codeError", &fs.PathError{}: "*io/fs.PathError",
		&net.DNSError{}: "net.Error", errPlain: "com.acme.a.dao.ErrPlain", errOther: "java.lang.RuntimeException",
	} {
		assert.Equal(t, name, first(err))
	}
	for text, message := range map[string]string{
		"-dao.ErrPlain": "ambiguous", "-time.Time": "which is no error", "-java.io.IOException": "names no error type",
		"-ErrSeven,+dao.ErrSeven": "both to roll back and not",
	} {
		assert.ErrorContains(t, parse(t, text).Resolve(errorClasses()), message)
	}
}

type (
	Finder  interface{ FindUser(context.Context) }
	base    struct{}
	service struct {
		base
		sync.Mutex
	}
)

func (base) Audit(context.Context)        {}
func (*service) FindUser(context.Context) {}
func (*service) FindByID(context.Context) {}
func (*service) SaveUser(context.Context) {}
func (*service) SetTimeout(time.Duration) {}

// picks returns the attribute or the error of each method that has one.
func picks(pick transaction.Pick) map[string]string {
	bean, all := pointcut.Bean{Type: typedesc.For[*service]()}, map[string]string{}
	for _, method := range advice.Methods(bean.Type) {
		if a, err := pick(bean, method); err != nil {
			all[method.Name] = fmt.Sprintf("%.25s", err)
		} else if a != nil {
			all[method.Name] = a.String()
		}
	}
	return all
}

func TestByName(t *testing.T) {
	byName := func(pairs ...string) map[string]string {
		attributes := map[string]*transaction.Attribute{}
		for i := 0; i < len(pairs); i += 2 {
			attributes[pairs[i]] = parse(t, pairs[i+1])
		}
		return picks(transaction.ByName(attributes))
	}
	assert.Equal(t, map[string]string{"Audit": "NEVER", "FindByID": "REQUIRED, read-only", "FindUser": "NESTED", "SetTimeout": "the method SetTimeout of "},
		byName("audit", "PROPAGATION_NEVER", "*a*u*d*i*t*", "readOnly", "find*", "readOnly", "findUs*", "PROPAGATION_NESTED", "s*", "readOnly", "save*", ""))
	assert.Equal(t, map[string]string{"FindByID": "REQUIRED, read-only", "FindUser": `the patterns "*User" and `, "SaveUser": "NESTED"},
		byName("find*", "readOnly", "*User", "PROPAGATION_NESTED", "set*", "PROPAGATION_NOT_SUPPORTED"))
}

func TestByComment(t *testing.T) {
	types := beans.NewTypeRegistry()
	beans.Register[Finder](types)
	mark := func(t typedesc.Type, method, options string) {
		beans.RegisterTransactional(types, catalog.MarkName(t), method, options)
	}
	mark(typedesc.For[service](), "", "timeout=1")
	mark(typedesc.For[service](), "SaveUser", "timeout=2 manager=other")
	mark(typedesc.For[base](), "Audit", "timeout=3")
	mark(typedesc.For[Finder](), "FindUser", "timeout=4")
	mark(typedesc.For[Finder](), "", "timeout=5")
	matcher := pointcut.NewMatcher(catalog.Stack{(*catalog.Catalog)(types)})
	assert.Equal(t, map[string]string{
		"FindByID": "REQUIRED, timeout 1s", "SaveUser": "REQUIRED, timeout 2s, manager other", "Audit": "REQUIRED, timeout 3s",
		"FindUser": "REQUIRED, timeout 4s", "SetTimeout": "the method SetTimeout of ",
	}, picks(transaction.ByComment(matcher, func(*transaction.Attribute) error { return nil })))
}

func TestCutDirective(t *testing.T) {
	for line, want := range map[string]bool{
		"//beans:transactional": true, "// beans:transactional": true, "// beans:transactional timeout=1": true,
		"// beans:transactional marks a method": false, "//beans:transactionally": false, "//": false,
	} {
		_, ok := transaction.CutDirective(line)
		assert.Equal(t, want, ok, line)
	}
}
