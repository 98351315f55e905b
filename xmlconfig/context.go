package xmlconfig

import (
	"slices"
	"strconv"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

const annotationProcessorName = "beanrun.annotationProcessor"

var (
	loadingAttributes = []string{
		"location", "properties-ref", "file-encoding", "order", "ignore-resource-not-found", "ignore-unresolvable",
		"local-override",
	}
	placeholderAttributes = slices.Concat(loadingAttributes,
		[]string{"system-properties-mode", "value-separator", "trim-values", "null-value"})
)

// contextHandler is the context namespace. Its elements register post-processors.
type contextHandler struct{ BaseHandler }

func (contextHandler) ReadDefinition(e Element) error {
	if slices.Contains([]string{"load-time-weaver", "spring-configured", "mbean-export", "mbean-server"}, e.Name()) {
		e.unsupported(badDefinition("<%s> is not supported: it is for the Java platform only", e.node.FullName()))
		e.registerStandIn()
		return nil
	}
	switch e.among("property-placeholder", "property-override", "annotation-config", "component-scan") {
	case "property-placeholder":
		e.propertyPlaceholder()
	case "property-override":
		e.checkEmpty(loadingAttributes...)
		e.Register("", e.configurer(springConfig+"PropertyOverrideConfigurer", "ignoreInvalidKeys").def)
	case "annotation-config":
		e.checkEmpty()
		e.annotationConfig()
	case "component-scan":
		e.componentScan()
	}
	return nil
}

func (e Element) propertyPlaceholder() {
	e.checkEmpty(placeholderAttributes...)
	h := e.configurer("org.springframework.context.support.PropertySourcesPlaceholderConfigurer", "ignoreUnresolvablePlaceholders")
	if mode := e.choice("system-properties-mode", "ENVIRONMENT", "NEVER", "FALLBACK", "OVERRIDE"); mode != "" && mode != "ENVIRONMENT" {
		h.def.Class = springConfig + "PropertyPlaceholderConfigurer"
		h.set("systemPropertiesModeName", e.text("SYSTEM_PROPERTIES_MODE_"+mode))
	}
	if separator, ok := e.Attribute("value-separator"); ok {
		h.set("valueSeparator", e.text(separator))
	}
	h.setText("trimValues", "trim-values")
	if null, ok := e.Attribute("null-value"); ok {
		h.set("nullValue", e.text(null))
	}
	e.Register("", h.def)
}

// configurer reads the loadingAttributes. Each class has its own property for ignore-unresolvable.
func (e Element) configurer(class, ignoreProperty string) helper {
	h := e.helper(class)
	h.setLocations()
	if name := e.attr("properties-ref"); name != "" {
		h.set("properties", beans.Ref{Name: name, Pos: e.Position()})
	}
	h.setText("fileEncoding", "file-encoding")
	if order := trim(e.attr("order")); order != "" {
		if _, err := wholeNumber("order", order); err != nil {
			e.Report(err)
		} else {
			h.set("order", e.text(order))
		}
	}
	h.setFlag(ignoreProperty, "ignore-unresolvable")
	return h
}

func wholeNumber(attribute, text string) (int, error) {
	n, err := strconv.Atoi(trim(text))
	if err != nil {
		return 0, badDefinition("the attribute %q must be a whole number, not %s", attribute, redact.Quote(text))
	}
	return n, nil
}

func (e Element) annotationConfig() {
	if e.block.registry.Definition(annotationProcessorName) == nil {
		e.Register(annotationProcessorName, &beans.Definition{Class: "beanrun.AnnotationProcessor"})
	}
}

func (e Element) componentScan() {
	e.check("base-package", "use-default-filters", "annotation-config", "resource-pattern", "name-generator", "scope-resolver", "scoped-proxy")
	for _, name := range [...]string{"resource-pattern", "name-generator", "scope-resolver", "scoped-proxy"} {
		if value, ok := e.Attribute(name); ok && (name != "scoped-proxy" || value != "no") {
			e.unsupported(badDefinition("the attribute %q of <%s> is not supported", name, e.node.FullName()))
		}
	}
	h := e.helper("beanrun.ComponentScanner")
	h.setList("basePackages", "base-package", nameSeparators+"\t\n")
	h.setFlag("useDefaultFilters", "use-default-filters")
	e.filters(h)
	if e.block.defaults.lazy {
		h.set("lazy", e.text("true"))
	}
	if _, ok := e.required("base-package"); ok {
		e.Register("", h.def)
	}
	if e.flag("annotation-config", true) {
		e.annotationConfig()
	}
}

func (e Element) filters(h helper) {
	filters := map[string][]beans.Value{}
	for child := range e.children {
		if child.Namespace() != contextURI {
			child.invalid(badDefinition("<%s> is not allowed in <%s>", child.node.FullName(), e.node.FullName()).
				Hint("expected include-filter or exclude-filter, of the context namespace"))
		} else if kind := child.among("include-filter", "exclude-filter"); kind != "" {
			if filter, ok := child.filter(); ok {
				filters[kind] = append(filters[kind], filter)
			}
		}
	}
	for _, kind := range [...]string{"include", "exclude"} {
		if items := filters[kind+"-filter"]; len(items) > 0 {
			h.set(kind+"Filters", beans.List{Items: items, Pos: e.Position()})
		}
	}
}

func (e Element) filter() (beans.Text, bool) {
	e.checkEmpty("type", "expression")
	if !e.has("type") {
		e.invalid(e.lacks("type"))
	}
	kind := e.choice("type", "annotation", "assignable", "regex", "aspectj", "custom")
	expression, ok := e.required("expression")
	return e.text(kind + ":" + trim(expression)), ok && kind != ""
}
