// Package filelock keeps two processes from using one file or folder at once.
package filelock
