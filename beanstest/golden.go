package beanstest

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

const updateVariable = "BEANSTEST_UPDATE"

// Golden fails the test unless the file at path holds got. Line endings do not count, so a checkout
// with CRLF passes.
//
// It writes the file instead if the environment has BEANSTEST_UPDATE=1, or if the test binary
// defines a flag named update and that is set. This package defines no flag.
func Golden(t testing.TB, path, got string) {
	t.Helper()
	if updateRequested() {
		if err := write(path, got); err != nil {
			t.Errorf("beanstest: %v", err)
		}
		return
	}
	want, err := os.ReadFile(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		t.Errorf("beanstest: %s does not exist; run the test with %s=1 to write it", path, updateVariable)
	case err != nil:
		t.Errorf("beanstest: %v", err)
	default:
		if line, diff := difference(lines(string(want)), lines(got)); diff != "" {
			t.Errorf("beanstest: %s:%d differs (- file, + now); run the test with %s=1 to rewrite it\n%s", path, line, updateVariable, diff)
		}
	}
}

func updateRequested() bool {
	on, _ := strconv.ParseBool(os.Getenv(updateVariable))
	if update := flag.Lookup("update"); update != nil && !on {
		on, _ = strconv.ParseBool(update.Value.String())
	}
	return on
}

func write(path, text string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(text), 0o666)
}

func lines(text string) []string { return strings.Split(strings.ReplaceAll(text, "\r\n", "\n"), "\n") }

// difference shows what lies between the common start and the common end, and says where it begins.
func difference(want, got []string) (line int, diff string) {
	for line = 1; len(want) > 0 && len(got) > 0 && want[0] == got[0]; line++ {
		want, got = want[1:], got[1:]
	}
	for len(want) > 0 && len(got) > 0 && want[len(want)-1] == got[len(got)-1] {
		want, got = want[:len(want)-1], got[:len(got)-1]
	}
	return line, marked("-", want) + marked("+", got)
}

func marked(mark string, lines []string) string {
	const most = 40
	var text strings.Builder
	for _, line := range lines[:min(len(lines), most)] {
		fmt.Fprintln(&text, mark, line)
	}
	if len(lines) > most {
		fmt.Fprintf(&text, "%s ... and %d more lines\n", mark, len(lines)-most)
	}
	return text.String()
}
