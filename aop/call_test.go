package aop_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/aop"
)

// method is a target with one method, and frame is what the generator would write for it.
type method func(ctx context.Context, text string, tags []string) (int, error)

type frame struct {
	call   aop.Call
	text   string
	tags   []string
	result int
}

func (f *frame) Invoke(ctx context.Context, target any) (err error) {
	f.result, err = target.(method)(ctx, f.text, f.tags)
	return err
}

func (f *frame) Vars() (_, _ []aop.Var) {
	return []aop.Var{aop.VarOf(&f.text), aop.VarOf(&f.tags)}, []aop.Var{aop.VarOf(&f.result)}
}

// run calls the target with "abc" through the advice, outermost first.
func run(target method, advice ...aop.Interceptor) (int, error) {
	f := &frame{text: "abc", tags: []string{"x"}}
	proxy := aop.NewProxy("ruler", target, map[string][]aop.Interceptor{"Measure": advice})
	err := aop.NewChain(proxy, "Measure").Run(context.Background(), &f.call, f)
	return f.result, err
}

func measure(_ context.Context, text string, _ []string) (int, error) { return len(text), nil }

func failing(context.Context, string, []string) (int, error) { return 0, io.EOF }

func panicking(context.Context, string, []string) (int, error) { panic(io.EOF) }

func ExampleAround() {
	n, err := run(measure, aop.Around(func(call *aop.Call) error {
		fmt.Println(call.Bean, call.Method, call.Args(), call.Results())
		if err := call.Proceed(); err != nil {
			return err
		}
		return call.SetResult(0, 10*call.Results()[0].(int))
	}))
	fmt.Println(n, err)
	// Output:
	// ruler Measure [abc [x]] [0]
	// 30 <nil>
}

func TestAChangeEndsWithItsAdvice(t *testing.T) {
	type key struct{}
	var seen []string
	twice := aop.Around(func(call *aop.Call) error { return errors.Join(call.Proceed(), call.Proceed()) })
	change := aop.Around(func(call *aop.Call) error {
		call.SetContext(context.WithValue(call.Context(), key{}, fmt.Sprint("after ", call.Context().Value(key{}))))
		return errors.Join(call.SetArg(0, call.Args()[0].(string)+"!"), call.SetArg(1, nil), call.Proceed())
	})
	_, err := run(func(ctx context.Context, text string, tags []string) (int, error) {
		seen = append(seen, fmt.Sprintf("%s %v %v", text, tags, ctx.Value(key{})))
		return 0, nil
	}, twice, change)
	require.NoError(t, err)
	assert.Equal(t, []string{"abc! [] after <nil>", "abc! [] after <nil>"}, seen)
}

func TestWrongValues(t *testing.T) {
	for want, advice := range map[string]aop.Around{
		"argument 0 must be of type string, not int": func(call *aop.Call) error { return call.SetArg(0, 1) },
		"result 0 must be of type int, not nil":      func(call *aop.Call) error { return call.SetResult(0, nil) },
		"there is no argument -1: the method has 2":  func(call *aop.Call) error { return call.SetArg(-1, "") },
		"there is no result 1: the method has 1":     func(call *aop.Call) error { return call.SetResult(1, 0) },
	} {
		_, err := run(measure, advice)
		assert.EqualError(t, err, `advice on Measure of bean "ruler": `+want)
	}
}

func TestErrorsOfAdvice(t *testing.T) {
	own := errors.New("own")
	fail := func(*aop.Call) error { return own }
	replace := aop.AfterThrowing(func(*aop.Call, error) error { return own })
	for name, c := range map[string]struct {
		target method
		advice aop.Interceptor
		want   error
	}{
		"before keeps the method from running": {panicking, aop.Before(fail), own},
		"after-returning":                      {measure, aop.AfterReturning(fail), own},
		"after-returning is skipped":           {failing, aop.AfterReturning(fail), io.EOF},
		"after-throwing":                       {failing, replace, own},
		"after-throwing is skipped":            {measure, replace, nil},
		"after":                                {measure, aop.After(fail), own},
		"after a failure":                      {failing, aop.After(fail), errors.Join(own, io.EOF)},
	} {
		_, err := run(c.target, c.advice)
		assert.Equal(t, c.want, err, name)
	}
}

func TestAPanicIsThrownAndGoesOn(t *testing.T) {
	var thrown error
	var after bool
	assert.PanicsWithValue(t, io.EOF, func() {
		_, _ = run(panicking,
			aop.After(func(*aop.Call) error { after = true; return nil }),
			aop.AfterThrowing(func(_ *aop.Call, err error) error { thrown = err; return nil }))
	})
	assert.True(t, after)
	assert.Equal(t, &aop.PanicError{Value: io.EOF}, thrown)
	assert.ErrorIs(t, thrown, io.EOF)
}

func TestAdviceSeesTheNameOfItsOwnProxy(t *testing.T) {
	var seen []string
	note := map[string][]aop.Interceptor{"Measure": {aop.Around(func(call *aop.Call) error {
		defer func() { seen = append(seen, call.Bean) }()
		return call.Proceed()
	})}}
	inner := aop.NewProxy("inner", method(measure), note)
	outer := aop.NewProxy("outer", aop.NewProxy("bare", inner, nil), note)
	f := new(frame)
	require.NoError(t, aop.NewChain(outer, "Measure").Run(t.Context(), &f.call, f))
	assert.Equal(t, []string{"inner", "outer"}, seen)
}
