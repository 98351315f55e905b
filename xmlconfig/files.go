package xmlconfig

import (
	"io/fs"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/limit"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/source/expand"
	"github.com/beanrun/beanrun/internal/source/resource"
	"github.com/beanrun/beanrun/internal/source/xmldoc"
)

// Files that import each other twice over are read a number of times that doubles with each level.
// So the repeats of one Read have a budget, in which even a tiny file has its cost.
const (
	rereadBudget    = 32 << 20
	leastRereadCost = 8 << 10
)

// source is a file to read.
type source struct {
	resource.Resource
	id   string
	from beans.Position // the <import> that names it, if any
}

// visit records the first reading of a file.
type visit struct {
	from beans.Position
}

// loaded is a source after the part of the work that needs no other file.
type loaded struct {
	document *xmldoc.Document
	size     int
	err      error
}

// locate finds the files at a location given to Read. Unlike an import, it must yield some.
func (r *reading) locate(location string) []source {
	errorsBefore := len(r.errors)
	sources := r.find(beans.Position{}, location, func(location string) ([]resource.Resource, error) {
		if strings.HasPrefix(location, "classpath") && strings.Contains(location, ":") {
			return resource.Loader{Classpath: r.Classpath()}.Resolve(location)
		}
		return resource.Loader{Classpath: r.givenClasspath()}.Resolve(location)
	})
	if len(sources) > 0 {
		r.settleClasspath(sources[0].Resource)
	} else if len(r.errors) == errorsBefore {
		problem := fault.New(fault.ErrNoSuchResource, "no file matches %s", redact.Quote(location)).Because(fs.ErrNotExist)
		r.addError(locate.At(beans.Position{}, "", "", problem))
	}
	return sources
}

// imported finds the files that an <import> names.
func (r *reading) imported(e Element) []source {
	e.checkEmpty("resource")
	location, ok := e.required("resource")
	if !ok || r.noImports || r.stopped || e.block.inactive {
		return nil
	}
	return r.find(e.Position(), location, func(location string) ([]resource.Resource, error) {
		return resource.Loader{Classpath: r.Classpath()}.ResolveFrom(r.stack[len(r.stack)-1].Resource, location)
	})
}

func (r *reading) find(from beans.Position, location string, resolve func(string) ([]resource.Resource, error)) []source {
	r.usage().MentionIn(location)
	var files []resource.Resource
	text, err := expand.Environment(r.environment.Properties).Resolver().Expand(location, false)
	if err == nil {
		files, err = resolve(text.Text)
	}
	if err != nil {
		r.addError(locate.At(from, "", "", err))
	}
	sources := make([]source, len(files))
	for i, file := range files {
		sources[i] = source{Resource: file, id: file.ID(), from: from}
	}
	return sources
}

// readFiles registers the files' definitions in order, while the next files are being parsed.
func (r *reading) readFiles(sources []source) {
	for i, file := range xmldoc.Ahead(len(sources), func(i int) loaded { return r.load(sources[i]) }) {
		if r.stopped || r.overwhelmed() {
			return
		}
		if err := r.admit(sources[i], file); err != nil {
			r.addError(locate.At(sources[i].from, "", "", err))
			continue
		}
		r.stack = append(r.stack, sources[i])
		r.readDocument(sources[i].Name, file.document)
		r.stack = r.stack[:len(r.stack)-1]
	}
}

func (r *Reader) load(file source) (result loaded) {
	defer fault.Catch(&result.err) // a user's fs.FS may panic, and this may be another goroutine
	data, err := file.ReadString()
	if err != nil {
		return loaded{err: err}
	}
	if parser, ok := r.registry.(xmldoc.Parser); ok {
		return loaded{document: parser.ParseXML(file.Name, data), size: len(data)}
	}
	return loaded{document: xmldoc.Parse(file.Name, data, xmldoc.ConventionalPrefixes()), size: len(data)}
}

// admit says why a file may not be read now, or else records that it is.
func (r *reading) admit(file source, content loaded) error {
	if start := slices.IndexFunc(r.stack, func(s source) bool { return s.id == file.id }); start >= 0 {
		var loop []string
		for _, s := range r.stack[start:] {
			loop = append(loop, s.Name)
		}
		if err := r.charge(content.size); err != nil {
			return err
		}
		return badDefinition("import loop: %s", suggest.Path(append(loop, file.Name)))
	}
	if len(r.stack) > limit.ImportDepth {
		r.stopped = true
		return fault.New(fault.ErrLimit, "imports nest deeper than the limit of %d levels", limit.ImportDepth)
	}
	if content.err != nil {
		return content.err
	}
	earlier := r.visits[file.id]
	if earlier == nil {
		r.visits[file.id] = &visit{from: file.from}
		r.files = append(r.files, file.Name)
		return nil
	}
	r.warnOfRepeat(file, earlier)
	return r.charge(content.size)
}

func (r *reading) charge(size int) error {
	if r.reread += max(size, leastRereadCost); r.reread <= rereadBudget {
		return nil
	}
	r.stopped = true
	return fault.New(fault.ErrLimit, "the same files are imported over and over, past the limit of %d MiB for repeats", rereadBudget>>20)
}

func (r *reading) warnOfRepeat(file source, earlier *visit) {
	if file.from == earlier.from && file.from != (beans.Position{}) {
		return // the importing file is itself the repeat
	}
	problem := badDefinition("%s is imported twice, so its beans are defined again", file.Name)
	if earlier.from != (beans.Position{}) {
		problem = problem.Hint("first imported at " + earlier.from.String())
	}
	at := file.from
	if at == (beans.Position{}) {
		at.File = file.Name
	}
	r.addWarning(locate.At(at, "", "", problem))
}

func (r *reading) readDocument(file string, document *xmldoc.Document) {
	for _, err := range document.Errors {
		r.addError(err)
	}
	for _, warning := range document.Warnings {
		r.addWarning(warning)
	}
	if document.Root == nil {
		return
	}
	root := Element{node: document.Root, block: &block{reading: r, file: file}}
	if !root.isRoot() {
		return
	}
	root.block = root.block.enter(root)
	for _, batch := range document.Batches() {
		if batch.Err != nil {
			r.addError(batch.Err)
		}
		if root.block.readChildren(root, batch.Elements); r.overwhelmed() {
			return
		}
	}
}
