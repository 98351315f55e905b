package main

import (
	"bytes"
	"os/exec"
	"testing"
)

func TestWorkloadIsWhatSpringGets(t *testing.T) {
	python, err := exec.LookPath("python3")
	if err != nil {
		t.Skip("python3 is not installed")
	}
	want, err := exec.Command(python, "spring/workload", "20").Output()
	if err != nil {
		t.Fatal(err)
	}
	if got := workload(20, plain, ""); !bytes.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
