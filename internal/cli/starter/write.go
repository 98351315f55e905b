package starter

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

const head = `<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:c="http://www.springframework.org/schema/c"
       xmlns:context="http://www.springframework.org/schema/context"
       xmlns:go="urn:beanrun:go"
       xmlns:p="http://www.springframework.org/schema/p"
       xmlns:util="http://www.springframework.org/schema/util"
       xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xsi:schemaLocation="
         http://www.springframework.org/schema/beans https://www.springframework.org/schema/beans/spring-beans.xsd
         http://www.springframework.org/schema/context https://www.springframework.org/schema/context/spring-context.xsd
         http://www.springframework.org/schema/util https://www.springframework.org/schema/util/spring-util.xsd`

// Gap is what a person has to fill in, on one line of the file.
type Gap struct {
	Line int
	What string
}

type writer struct {
	text strings.Builder
	line int // the number of lines written
	gaps []Gap
}

// Write returns the text of a file in a folder, whose path must be absolute.
func (d *Draft) Write(dir string) (string, []Gap) {
	w := new(writer)
	w.printf(`<?xml version="1.0" encoding="UTF-8"?>`)
	w.printf("%s", comment("The beans of "+d.survey.Module+"."))
	w.printf(`%s%s">`+"\n", head, d.goSchema(dir))
	w.printf("  %s", comment(`Gives each ${key} its value from -D or the environment. For a file, add location="classpath:app.yaml".`))
	w.printf("  <context:property-placeholder/>")
	if len(d.beans) == 0 {
		w.printf("\n  <!-- A class is an import path and a type:")
		w.printf(`  <bean id="client" class="net/http.Client">`)
		w.printf(`    <property name="timeout" value="${client.timeout:10s}"/>`)
		w.printf("  </bean>\n  -->")
	}
	for _, b := range d.beans {
		w.bean(b)
	}
	w.printf("</beans>")
	return w.text.String(), w.gaps
}

// goSchema locates the schema of the go namespace, which has no address, in the clone that the module
// uses. A path into the module cache would be true on one machine only.
func (d *Draft) goSchema(dir string) string {
	for _, module := range d.survey.Editable {
		schema := filepath.Join(module, "docs", "schema", "beanrun-go.xsd")
		if _, err := os.Stat(schema); err != nil {
			continue
		}
		if relative, err := filepath.Rel(dir, schema); err == nil {
			return "\n         urn:beanrun:go " + strings.ReplaceAll((&url.URL{Path: filepath.ToSlash(relative)}).String(), "&", "&amp;")
		}
	}
	return ""
}

// bean escapes nothing: import paths and Go's names have no character that needs it.
func (w *writer) bean(b *bean) {
	tag := fmt.Sprintf(`<bean id="%s" class="%s"`, b.id, b.class)
	if _, function := catalog.Split(b.maker.Name); b.maker.Fallback {
		tag += ` factory-method="` + function + `"`
	}
	if b.autowired {
		tag += ` autowire="constructor"`
	}
	if len(b.args) == 0 {
		w.printf("\n  %s/>", tag)
		return
	}
	w.printf("\n  %s>", tag)
	for _, a := range b.args {
		w.arg(b, a)
	}
	w.printf("  </bean>")
}

func (w *writer) arg(b *bean, a arg) {
	tag, label := `<constructor-arg name="`+a.name+`"`, strconv.Quote(a.name)
	if a.name == "" {
		tag, label = fmt.Sprintf(`<constructor-arg index="%d"`, a.index), "at index "+strconv.Itoa(a.index)
	}
	wanted := typedesc.WithArticle(a.t)
	switch {
	case a.doubt != "":
		w.printf(`    %s ref="TODO"/> %s`, tag, comment(wanted+": "+a.doubt))
		w.gap("bean %q: argument %s needs %s: %s", b.id, label, wanted, a.doubt)
	case a.key != "":
		w.printf(`    %s value="${%s}"/>`, tag, a.key)
		w.gap("bean %q: argument %s needs %s: write it here, or set %s", b.id, label, wanted, a.key)
	case a.list:
		w.printf("    %s>\n      <list>", tag)
		for _, ref := range a.refs {
			w.printf(`        <ref bean="%s"/>`, ref.id)
		}
		w.printf("      </list>\n    </constructor-arg>")
	default:
		w.printf(`    %s ref="%s"/>`, tag, a.refs[0].id)
	}
}

func (w *writer) printf(format string, args ...any) {
	lines := fmt.Sprintf(format+"\n", args...)
	w.text.WriteString(lines)
	w.line += strings.Count(lines, "\n")
}

// gap marks the line that was written last.
func (w *writer) gap(format string, args ...any) {
	w.gaps = append(w.gaps, Gap{w.line, fmt.Sprintf(format, args...)})
}

// comment parts the hyphens that XML forbids there, as a module's path or a struct tag may have them.
func comment(text string) string {
	for strings.Contains(text, "--") {
		text = strings.ReplaceAll(text, "--", "- -")
	}
	return "<!-- " + text + " -->"
}
