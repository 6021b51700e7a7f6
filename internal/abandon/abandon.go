// Package abandon stops waiting for computation that cannot be interrupted.
package abandon

import (
	"context"
	"fmt"
	"runtime/debug"
)

// OnCancel runs work, and returns when it ends or ctx does. After an error, work may still be
// running, so nothing that it writes may be read. A panic in work is raised in the caller.
func OnCancel(ctx context.Context, work func()) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	ended := make(chan error, 1)
	go func() {
		defer close(ended)
		defer func() {
			if cause := recover(); cause != nil {
				ended <- fmt.Errorf("%v\n%s", cause, debug.Stack())
			}
		}()
		work()
	}()
	select {
	case fault := <-ended:
		if fault != nil {
			panic(fault)
		}
	case <-ctx.Done():
	}
	return ctx.Err()
}
