package study

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// openJournal resumes the latest study of this model, and puts what that has kept into
// results. If there is none, or it has finished, a new one starts in a new folder: an
// edit that cannot be seen from here must not be answered with old results.
func (s *Study) openJournal(now header, results *Results, console *console) (*journal, error) {
	numbers, err := studiesIn(s.Folder)
	if err != nil {
		return nil, folderError(s.Folder, err)
	}
	why := ""
	for i := len(numbers) - 1; i >= 0 && !s.Fresh; i-- {
		dir := filepath.Join(s.Folder, strconv.Itoa(numbers[i]))
		kept := newResults(s, results.points)
		j, changes, finished, err := reopen(dir, now, kept)
		if err != nil {
			return nil, err
		}
		if j == nil {
			if why == "" && len(changes) > 0 {
				why = fmt.Sprintf("the study in %s differs in %s, so it is kept apart; ", dir, someOf(changes))
			}
			continue
		}
		if finished >= s.Replications {
			j.close()
			why = fmt.Sprintf("the study in %s has finished, and is kept; ", dir)
			break
		}
		*results = *kept
		results.dir = dir
		console.notef("resuming the study in %s: %d of %s had finished (to start again, add --fresh)",
			dir, results.finished(), count(results.planned(), "replication"))
		return j, nil
	}
	if results.dir, err = newFolder(s.Folder, numbers); err != nil {
		return nil, folderError(s.Folder, err)
	}
	console.notef("%sstarting a study of %s in %s", why, count(results.planned(), "replication"), results.dir)
	return createJournal(results.dir, now)
}

// reopen reads the journal in dir into results. If it is of another model, the journal
// is nil and changes says how. Finished is the most replications that it has reported.
func reopen(dir string, now header, results *Results) (j *journal, changes []string, finished int, err error) {
	old, ok := readHeader(dir)
	if !ok {
		return nil, []string{"the format of its journal"}, 0, nil
	}
	if changes = now.modelChanges(old); len(changes) > 0 {
		return nil, changes, 0, nil
	}
	if j, err = lockJournal(dir, 0); err != nil {
		return nil, nil, 0, err
	}
	written := map[string]bool{}
	err = j.replay(func(e entry) {
		written[e.Written], finished = true, max(finished, e.Finished)
		if e.Run != nil {
			results.add(place{e.Run.Point, e.Run.Replication}, e.Run.Measures)
		}
	})
	if changes = now.fileChanges(old, written); err != nil || len(changes) > 0 {
		j.close()
		return nil, changes, 0, err
	}
	return j, nil, finished, nil
}

// studiesIn makes the folder if need be, and returns the numbers in it, in order.
func studiesIn(folder string) (numbers []int, err error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		if n, err := strconv.ParseUint(entry.Name(), 10, 30); err == nil {
			numbers = append(numbers, int(n))
		}
	}
	slices.Sort(numbers)
	return numbers, err
}

// newFolder takes the next number. Of two studies that start at once, only one can make it.
func newFolder(folder string, taken []int) (string, error) {
	for n := slices.Max(append(taken, 0)) + 1; ; n++ {
		dir := filepath.Join(folder, strconv.Itoa(n))
		if err := os.Mkdir(dir, 0o777); !errors.Is(err, fs.ErrExist) {
			return dir, err
		}
	}
}

func someOf(names []string) string {
	const most = 3
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
