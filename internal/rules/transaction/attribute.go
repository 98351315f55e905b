// Package transaction holds the rules for which methods are transactional, and how. They work on type
// descriptions, so the container's interceptor, the analysis and the code generators share them.
package transaction

import (
	"database/sql"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/tx"
)

// Attribute says how a method is transactional. It is a tx.Attributes that can be described and written as code.
type Attribute struct {
	Propagation tx.Propagation
	Isolation   sql.IsolationLevel
	ReadOnly    bool
	Timeout     time.Duration
	// Rules are names until Resolve, and after it in the order of tx.Attributes.Rules.
	Rules []Rule
	// Manager is the name of a bean, or "" for the inner bean in the property transactionManager.
	Manager string
	// ManagerChosen is set if a comment names the manager, in place of the interceptor's own.
	ManagerChosen bool
}

// Options are the attributes of <tx:method> that [Attribute.Set] takes.
var Options = []string{"propagation", "isolation", "read-only", "timeout", "rollback-for", "no-rollback-for"}

// propagations is indexed by tx.Propagation.
var propagations = []string{"REQUIRED", "SUPPORTS", "MANDATORY", "REQUIRES_NEW", "NOT_SUPPORTED", "NEVER", "NESTED"}

// isolations is indexed by sql.IsolationLevel.
var isolations = []string{"DEFAULT", "READ_UNCOMMITTED", "READ_COMMITTED", "WRITE_COMMITTED", "REPEATABLE_READ", "SNAPSHOT", "SERIALIZABLE", "LINEARIZABLE"}

// Set takes one of the [Options].
func (a *Attribute) Set(option, value string) (err error) {
	switch value = strings.TrimSpace(value); option {
	case "propagation":
		a.Propagation, err = oneOf[tx.Propagation](option, value, propagations)
	case "isolation":
		a.Isolation, err = oneOf[sql.IsolationLevel](option, value, isolations)
	case "read-only":
		if a.ReadOnly, err = strconv.ParseBool(value); err != nil {
			return mistake("read-only cannot be %s", redact.Quote(value)).Hint("expected one of true, false")
		}
	case "timeout":
		a.Timeout, err = parseTimeout(value)
	case "rollback-for", "no-rollback-for":
		for name := range strings.SplitSeq(value, ",") {
			if name = strings.TrimSpace(name); name != "" {
				a.Rules = append(a.Rules, Rule{Name: name, Commit: option == "no-rollback-for"})
			}
		}
	default:
		return mistake("unknown option %s", redact.Quote(option)).Hint(suggest.Hint(option, Options))
	}
	return err
}

func oneOf[T ~int](option, value string, names []string) (T, error) {
	if i := slices.Index(names, strings.ToUpper(value)); i >= 0 {
		return T(i), nil
	}
	return 0, mistake("unknown %s %s", option, redact.Quote(value)).
		Hint(suggest.Hint(strings.ToUpper(value), names), "expected one of "+strings.Join(names, ", "))
}

// parseTimeout takes Spring's seconds, where -1 is the default, and Go's durations.
func parseTimeout(text string) (time.Duration, error) {
	if seconds, err := strconv.Atoi(text); err == nil && (seconds == -1 || seconds > 0 && seconds <= math.MaxInt32) {
		return time.Duration(max(seconds, 0)) * time.Second, nil
	}
	if timeout, err := time.ParseDuration(text); err == nil && timeout > 0 {
		return timeout, nil
	}
	return 0, mistake("timeout must be a number of seconds or a duration such as 500ms, above zero, not %s", redact.Quote(text)).
		Hint("-1 stands for the manager's defaultTimeout")
}

// Parse reads Spring's text form: "PROPAGATION_REQUIRED,ISOLATION_SERIALIZABLE,readOnly,timeout_5,-RollsBack,+Commits".
// Blank text gives nil, for a method that is not transactional.
func Parse(text string) (*Attribute, error) {
	if strings.TrimSpace(text) == "" {
		return nil, nil
	}
	a := new(Attribute)
	for word := range strings.SplitSeq(text, ",") {
		if err := a.setWord(strings.TrimSpace(word)); err != nil {
			return nil, err
		}
	}
	return a, nil
}

var prefixes = map[string]string{
	"PROPAGATION_": "propagation", "ISOLATION_": "isolation", "timeout_": "timeout", "-": "rollback-for", "+": "no-rollback-for",
}

func (a *Attribute) setWord(word string) error {
	for prefix, option := range prefixes {
		if value, ok := strings.CutPrefix(word, prefix); ok {
			return a.Set(option, value)
		}
	}
	if word != "readOnly" && word != "" {
		return mistake("%s is no transaction attribute", redact.Quote(word)).
			Hint("they read like PROPAGATION_REQUIRED,ISOLATION_SERIALIZABLE,readOnly,timeout_5,-RollsBack,+Commits")
	}
	a.ReadOnly = a.ReadOnly || word != ""
	return nil
}

// Text is the reverse of [Parse]. It leaves the manager out.
func (a *Attribute) Text() string {
	return strings.Join(a.words("PROPAGATION_%s", "ISOLATION_%s", "readOnly", "timeout_%s", "-%s", "+%s"), ",")
}

// String is for the views: "REQUIRED, read-only, timeout 5s".
func (a *Attribute) String() string {
	words := a.words("%s", "%s", "read-only", "timeout %s", "rollback for %s", "no rollback for %s")
	if a.ManagerChosen {
		words = append(words, "manager "+a.Manager)
	}
	return strings.Join(words, ", ")
}

func (a *Attribute) words(propagation, isolation, readOnly, timeout, rollsBack, commits string) []string {
	words := []string{fmt.Sprintf(propagation, propagations[a.Propagation])}
	if a.Isolation != sql.LevelDefault {
		words = append(words, fmt.Sprintf(isolation, isolations[a.Isolation]))
	}
	if a.ReadOnly {
		words = append(words, readOnly)
	}
	if a.Timeout > 0 {
		words = append(words, fmt.Sprintf(timeout, a.Timeout))
	}
	for _, rule := range a.Rules {
		if word := fmt.Sprintf(map[bool]string{false: rollsBack, true: commits}[rule.Commit], rule.Name); !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	return words
}

func mistake(format string, args ...any) *fault.Problem {
	return fault.New(fault.ErrBadDefinition, format, args...)
}
