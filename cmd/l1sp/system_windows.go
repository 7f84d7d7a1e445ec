package main

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

// mapFile maps nothing: Windows would not let build replace a mapped index.
func mapFile(*os.File) (data []byte, ok bool) { return nil, false }

func isClosedPipe(err error) bool {
	return errors.Is(err, windows.ERROR_BROKEN_PIPE) || errors.Is(err, windows.ERROR_NO_DATA)
}
