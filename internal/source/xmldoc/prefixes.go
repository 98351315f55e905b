package xmldoc

// ConventionalPrefixes returns the namespaces that the reader of bean files knows, by the prefixes
// that a file may use without declaring them.
func ConventionalPrefixes() map[string]string {
	prefixes := map[string]string{
		"go": "urn:beanrun:go", "xsi": "http://www.w3.org/2001/XMLSchema-instance", "xml": "http://www.w3.org/XML/1998/namespace",
	}
	for _, name := range []string{"beans", "p", "c", "util", "context", "aop", "tx"} {
		prefixes[name] = "http://www.springframework.org/schema/" + name
	}
	return prefixes
}
