package runner

import (
	"io/fs"

	"github.com/beanrun/beanrun/internal/source/resource"
)

// classpath returns the roots in which a call's files are looked for. The files that the binary
// carries come before the disk, unless the command line names a file or a root.
func (p process) classpath(call *invocation) []fs.FS {
	if p.files == nil {
		return call.Roots()
	}
	var built invocation
	built.assume(p.defaults)
	bundle := &resource.Bundle{FS: p.files, Roots: built.Classpath, Preferred: !call.namesFiles}
	if len(bundle.Roots) == 0 {
		bundle.Roots = defaultRoots(p.files, built.files)
	}
	if call.namesRoots {
		return append(call.Roots(), bundle)
	}
	return bundle.Beside(call.Roots())
}

// defaultRoots returns the classpath that the bean files had before they were carried.
func defaultRoots(files fs.FS, locations []string) []string {
	if len(locations) > 0 {
		loader := resource.Loader{Classpath: []fs.FS{&resource.Bundle{FS: files, Roots: []string{"."}, Preferred: true}}}
		if found, _ := loader.Resolve(locations[0]); len(found) > 0 { // the reader reports what is missing
			return resource.DefaultRoots(found[0].Name)
		}
	}
	return []string{"."}
}
