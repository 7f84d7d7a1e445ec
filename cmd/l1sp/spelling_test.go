package main

import (
	"strings"
	"testing"

	"github.com/spf13/pflag"
	"github.com/stretchr/testify/assert"
)

func TestSlipsInFlagsWriteNothing(t *testing.T) {
	s := newShell(t)
	for line, want := range map[string]string{
		"build room.json -o idx -obstacles":         "write --obstacles",
		"build room.json -o idx -Obstacle":          "write --obstacles",
		"build room.json -output=idx":               "write --output",
		"build room.json -o --obstacles":            "-o lacks its value",
		"build room.json --output -obstacles":       "--output lacks its value",
		"build room.json -o --clearance=1":          "-o lacks its value",
		"build room.json -o --path":                 "-o lacks its value",
		"build room.json -o -h":                     "-o lacks its value",
		"build -o -- room.json":                     "-o lacks its value",
		"build room.json --within -o idx":           "--within lacks its value",
		"draw room.idx --format svg -o --graph":     "-o lacks its value",
		"draw room.idx --format svg -o x -output y": "write --output",
		"-version": "write --version",
	} {
		r := s.run("", line)
		assert.Equal(t, statusFailed, r.status, line)
		assert.Contains(t, r.stderr, want, line)
		assert.Contains(t, r.stderr, "Usage: l1sp", line)
	}
	assert.Equal(t, []string{"room.idx", "room.json"}, s.files())
}

func TestEveryLongFlagNeedsBothDashes(t *testing.T) {
	root := rootCommand()
	for _, cmd := range root.Commands() {
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			_, err := checkSpelling(root, []string{cmd.Name(), "-" + f.Name})
			assert.ErrorContains(t, err, "write --"+f.Name)
		})
	}
}

func TestOddSpellingsThatAreMeant(t *testing.T) {
	for _, line := range []string{
		"build map -oidx.bin", "build map -o -", "build map -o -odd", "build map --output=--obstacles",
		"build -o idx -- -obstacles", "build map --rotate -30 -o idx", "build map -o obstacles",
		"draw idx --title --graph -o x.svg", "draw idx --title -size -o x.svg", "sample idx -n5", "build map -o",
		"__complete build -o --obstacles",
	} {
		_, err := checkSpelling(rootCommand(), strings.Fields(line))
		assert.NoError(t, err, line)
	}
}
