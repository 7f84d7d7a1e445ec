//go:build !amd64 || purego

package table

// Without assembly, the function below is never called.

func measureAVX2(*faces, *batch, *uint16, int64, int32, bool, int) int { return 0 }
