package expr

import (
	"cmp"
	"maps"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/source/expand"
	"github.com/beanrun/beanrun/internal/source/profile"
)

// builtInNames stand for something even where no bean has them.
var builtInNames = [...]string{"environment", "systemProperties", "systemEnvironment"}

func isBuiltIn(name string) bool { return slices.Contains(builtInNames[:], name) }

// builtIn makes the value of one of builtInNames, once for each evaluation.
func (e *evaluator) builtIn(name string) any {
	if e.builtIns[name] == nil {
		if e.builtIns == nil {
			e.builtIns = map[string]any{}
		}
		switch name {
		case "environment":
			e.builtIns[name] = environment{&e.host.Environment}
		case "systemProperties":
			properties := javaProperties()
			maps.Copy(properties, e.host.Environment.Properties)
			e.builtIns[name] = properties
		default:
			e.builtIns[name] = Variables()
		}
	}
	return e.builtIns[name]
}

// Variables returns the process's environment variables.
func Variables() map[string]string {
	all := map[string]string{}
	for _, pair := range os.Environ() {
		name, value, _ := strings.Cut(pair, "=")
		all[name] = value
	}
	return all
}

// javaProperties are those of a JVM's own that mean something to a Go process.
func javaProperties() map[string]string {
	home, _ := os.UserHomeDir()
	dir, _ := os.Getwd()
	system := map[string]string{"linux": "Linux", "darwin": "Mac OS X", "windows": "Windows"}[runtime.GOOS]
	properties := map[string]string{
		"user.home":      home,
		"user.dir":       dir,
		"user.name":      cmp.Or(os.Getenv("USER"), os.Getenv("USERNAME"), os.Getenv("LOGNAME")),
		"java.io.tmpdir": os.TempDir(),
		"file.separator": string(os.PathSeparator),
		"path.separator": string(os.PathListSeparator),
		"line.separator": LineSeparator(),
		"file.encoding":  "UTF-8",
		"os.name":        cmp.Or(system, runtime.GOOS),
		"os.arch":        runtime.GOARCH,
	}
	maps.DeleteFunc(properties, func(_, value string) bool { return value == "" })
	return properties
}

// LineSeparator is what ends a line on this system.
func LineSeparator() string {
	if runtime.GOOS == "windows" {
		return "\r\n"
	}
	return "\n"
}

// environment is the value of the name "environment". It has no Go methods, so it answers to
// environmentMethods alone.
type environment struct{ source *beans.Environment }

// export turns a value into what may leave the expression.
func export(value any) any {
	if env, ok := value.(environment); ok {
		return *env.source
	}
	return value
}

// setting returns the environment's value for a key with its placeholders replaced, or null.
func (e *evaluator) setting(key string) (any, error) {
	value, found, err := expand.Environment(e.host.Environment.Properties).Resolver().Value(key)
	switch {
	case err != nil:
		return nil, err
	case !found:
		return e.givenSetting(key), nil
	case value.Secret && e.host.Conceal != nil:
		e.concealing = true
		e.noteStep(value.Text)
	}
	return value.Text, nil
}

// givenSetting is setting without the replacing.
func (e *evaluator) givenSetting(key string) any {
	if entry, ok := expand.Environment(e.host.Environment.Properties).Find(key); ok {
		return entry.Value
	}
	if value, ok := e.builtIn("systemProperties").(map[string]string)[key]; ok {
		return value
	}
	return nil
}

// askedSetting returns the value of the key that is the first argument.
func (c *call) askedSetting() any {
	if c.target == nil { // T(System), which knows no placeholders
		return c.givenSetting(c.string(0))
	}
	value, err := c.setting(c.string(0))
	c.check(err)
	return value
}

var environmentMethods = methodTable{
	"getProperty": {1, 2, func(c *call) any {
		if value := c.askedSetting(); value != nil || !c.has(1) {
			return value
		}
		return c.args[1]
	}},
	"getRequiredProperty": {1, 1, func(c *call) any {
		value := c.askedSetting()
		if value == nil {
			c.check(failure("the environment has no property %s", quote(c.string(0))))
		}
		return value
	}},
	"containsProperty":   {1, 1, func(c *call) any { return c.givenSetting(c.string(0)) != nil }},
	"getActiveProfiles":  {0, 0, activeProfiles},
	"getDefaultProfiles": {0, 0, defaultProfiles},
	"acceptsProfiles":    {1, anyNumber, matchesProfiles},
	"matchesProfiles":    {1, anyNumber, matchesProfiles},
}

// activeProfiles leaves out the default ones, as Spring does.
func activeProfiles(c *call) any {
	env := c.host.Environment
	chosen, _ := env.Property("spring.profiles.active")
	if strings.Trim(strings.Join(env.Profiles, "")+chosen, ", \t\r\n") == "" {
		return []string{}
	}
	return env.ActiveProfiles()
}

func defaultProfiles(c *call) any {
	listed, _ := c.host.Environment.Property("spring.profiles.default")
	return beans.Environment{Profiles: []string{listed}, Properties: map[string]string{"spring.profiles.active": ""}}.ActiveProfiles()
}

func matchesProfiles(c *call) any {
	matched := false
	for i := range c.args {
		matches, err := profile.Matches(c.string(i), c.host.Environment.ActiveProfiles())
		c.check(err)
		matched = matched || matches
	}
	return matched
}
