package main

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// checkSpelling finds two slips that the parser of flags would accept, with a
// meaning that nobody intends: "-obstacles" as "-o bstacles", and
// "-o --obstacles" as a file of that name. It returns the command that args name.
func checkSpelling(root *cobra.Command, args []string) (*cobra.Command, error) {
	cmd, _, err := root.Find(args)
	if err != nil {
		return root, nil //nolint:nilerr // cobra reports an unknown command, and knows the hidden one that completes
	}
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		if long := withOneDash(root, args[i]); long != "" {
			return cmd, usagef("%s has one dash too few; write --%s", args[i], long)
		}
		flag := awaitingValue(cmd, args[i])
		if flag == nil || i+1 == len(args) {
			continue
		}
		i++
		if flag.Name != freeText && isOurFlag(root, args[i]) {
			return cmd, usagef("%s lacks its value, since %s is a flag; if that is the value, write --%s=%[2]s",
				args[i-1], args[i], flag.Name)
		}
	}
	return cmd, nil
}

// freeText is the one flag for which any word is a fair value.
const freeText = "title"

// awaitingValue returns the flag that arg names, if the next argument is its value.
func awaitingValue(cmd *cobra.Command, arg string) *pflag.Flag {
	var flag *pflag.Flag
	if name, isLong := strings.CutPrefix(arg, "--"); isLong {
		flag = cmd.Flags().Lookup(name)
	} else if len(arg) == 2 && arg[0] == '-' {
		flag = cmd.Flags().ShorthandLookup(arg[1:])
	}
	if flag == nil || flag.NoOptDefVal != "" {
		return nil
	}
	return flag
}

// withOneDash returns the long flag that arg would be with another dash, or "".
// It overlooks capitals and a missing "s" at the end.
func withOneDash(root *cobra.Command, arg string) string {
	name, dashed := strings.CutPrefix(strings.ToLower(arg), "-")
	name, _, _ = strings.Cut(name, "=")
	if !dashed || len(name) < 2 {
		return ""
	}
	for _, long := range []string{name, name + "s"} {
		if isLongFlag(root, long) {
			return long
		}
	}
	return ""
}

// isLongFlag reports whether any command has a flag of that name.
func isLongFlag(root *cobra.Command, name string) bool {
	for _, cmd := range root.Commands() {
		if cmd.Flags().Lookup(name) != nil {
			return true
		}
	}
	return name == "help" || name == "version" // cobra adds these later
}

// isOurFlag reports whether arg is a flag of any command, or the end of the flags.
func isOurFlag(root *cobra.Command, arg string) bool {
	if rest, isLong := strings.CutPrefix(arg, "--"); isLong {
		name, _, _ := strings.Cut(rest, "=")
		return rest == "" || isLongFlag(root, name)
	}
	if len(arg) != 2 || arg[0] != '-' {
		return withOneDash(root, arg) != ""
	}
	for _, cmd := range root.Commands() {
		if cmd.Flags().ShorthandLookup(arg[1:]) != nil {
			return true
		}
	}
	return arg == "-h"
}
