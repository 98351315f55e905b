package probe

import (
	"errors"
	"io/fs"
	"strings"

	"golang.org/x/tools/txtar"
)

// Case is what a conformance archive tells the container to do. It does not hold the expected log.
type Case struct {
	Files fs.FS // the classpath
	Steps []string
}

// Parse reads a case from a txtar archive.
func Parse(archive []byte) (Case, error) {
	var c Case
	var classpath txtar.Archive
	for _, file := range txtar.Parse(archive).Files {
		switch file.Name {
		case "want":
		case "steps":
			c.Steps = strings.FieldsFunc(string(file.Data), func(r rune) bool { return r == '\n' || r == '\r' })
		default:
			classpath.Files = append(classpath.Files, file)
		}
	}
	if len(c.Steps) == 0 {
		return Case{}, errors.New(`the archive has no "steps"`)
	}
	var err error
	c.Files, err = txtar.FS(&classpath)
	return c, err
}

// Recorded returns the log that Spring gave for an archive, for tests to compare with. It is no
// reference if it is missing, or if Spring crashed or met an error that has no kind.
func Recorded(archive []byte) (log string, isReference bool) {
	for _, file := range txtar.Parse(archive).Files {
		if file.Name == "want" {
			log = string(file.Data)
		}
	}
	return log, log != "" && !strings.Contains(log, "\n! "+unknownKind+"\n")
}
