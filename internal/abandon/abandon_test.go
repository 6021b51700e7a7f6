package abandon

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
)

func TestWorkIsAwaited(t *testing.T) {
	done := false
	if err := OnCancel(t.Context(), func() { done = true }); err != nil || !done {
		t.Errorf("done: %v, error: %v", done, err)
	}
}

func TestWorkIsLeftBehindOnceCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := OnCancel(ctx, func() {
		cancel()
		<-t.Context().Done()
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAPanicReachesTheCallerWithItsStack(t *testing.T) {
	defer func() {
		if text := fmt.Sprint(recover()); !strings.Contains(text, "out of order") || !strings.Contains(text, "abandon_test.go") {
			t.Errorf("recovered %q", text)
		}
	}()
	_ = OnCancel(t.Context(), func() { panic("out of order") })
}
