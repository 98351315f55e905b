package cliflags

import (
	"io/fs"

	"github.com/beanrun/beanrun/internal/source/resource/dirfs"
)

// Roots returns the classpath that the flags give, which is empty if they give none.
func (c *Common) Roots() []fs.FS {
	var roots []fs.FS
	for _, dir := range c.Classpath {
		roots = append(roots, dirfs.New(dir))
	}
	return roots
}
