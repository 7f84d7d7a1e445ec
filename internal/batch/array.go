package batch

import (
	"l1sp/internal/format/answers"
	"l1sp/internal/format/npy"
	"l1sp/internal/stream"
)

// writesArray reports whether the answers are one NumPy array. The job then gives j.array its shape
// before the first answer.
func (j *Job) writesArray() bool { return j.Form == answers.NPY }

// runIntoArray streams the workers' numbers into one array.
func (j *Job) runIntoArray(newWorker func() stream.Worker) error {
	j.array.Out = j.Out
	defer j.array.Release()
	if err := stream.Run(&j.array, j.Threads, newWorker); err != nil {
		return err
	}
	return j.array.Close()
}

// appendDistances appends distances as the numbers of an array, or as text with end after each.
func (j *Job) appendDistances(dst []byte, distances []float64, end byte) []byte {
	if j.writesArray() {
		return npy.AppendFloats(dst, distances)
	}
	return j.Numbers.AppendDistances(dst, distances, end)
}

// shape returns that of the matrix.
func (j *matrixJob) shape() npy.Shape {
	targets := int64(len(j.targets.Points))
	if j.sources == nil {
		return npy.Shape{targets, targets}
	}
	return npy.Shape{j.sources.file.reader.Rows(), targets}
}
