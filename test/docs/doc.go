// Package docs tests the documentation: it runs the commands that the README and
// the pages under docs/ show, and compares what they print. It also follows every
// relative link, to its file and its heading.
//
// Only blocks marked "console" are run. In them, a line that starts with "$ " is a
// command, and the lines up to the next one are its standard output. A command goes
// on after a line that ends in \ or |, and through a here-document. It must end with
// status 0; to show another, follow it with "; echo $?". Standard error is not compared.
//
// Each page runs in a new directory that holds testdata/ and docs/img/, with l1sp in
// bin/ and on the PATH. Each command has a shell of its own, so only files carry over.
//
// A block that names python3, jq or parallel is skipped where that is missing, so no
// other block may need its files. With CI=true in the environment it fails instead.
package docs
