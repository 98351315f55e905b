package dynamic

import (
	"context"
	"reflect"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// growLimit is how far past its end an index may extend a slice.
const growLimit = 256

// Read returns the value at a path such as "a.b[0]". A name is read through A(), GetA(), IsA() or
// the field; that of any other method gives the bound method. A missing map key gives nil.
func (r *Runtime) Read(object any, path string) (any, error) {
	steps, err := match.ParsePath(path)
	if err != nil {
		return nil, err
	}
	v, err := r.follow(reflect.ValueOf(object), steps, path)
	if err != nil || !v.IsValid() {
		return nil, err
	}
	return v.Interface(), nil
}

// Write converts a value and sets it at a path.
func (r *Runtime) Write(ctx context.Context, object any, path string, value any) error {
	steps, err := match.ParsePath(path)
	if err != nil {
		return err
	}
	last := steps[len(steps)-1]
	holder, err := r.follow(reflect.ValueOf(object), steps[:len(steps)-1], path)
	if err != nil {
		return err
	}
	if holder, err = concrete(holder, last, path); err != nil {
		return err
	}
	if last.IsKey {
		return r.writeKey(reflect.Indirect(holder), last.Name, value)
	}
	if holder.CanAddr() && holder.Kind() != reflect.Pointer {
		holder = holder.Addr()
	}
	setter, err := r.TypeOf(holder.Type()).Setter(last.Name)
	if err != nil {
		return err
	}
	converted, err := r.Rules.Value(value, setter.Takes)
	if err != nil {
		return err
	}
	return setter.Set(ctx, holder, converted)
}

func (r *Runtime) follow(v reflect.Value, steps []match.Step, path string) (reflect.Value, error) {
	for _, step := range steps {
		holder, err := concrete(v, step, path)
		switch {
		case err != nil:
		case step.IsKey:
			v, err = r.readKey(reflect.Indirect(holder), step.Name)
		default:
			v, err = r.readProperty(addressed(holder), step.Name)
			if err == nil && holder.Kind() == reflect.Struct && !holder.CanAddr() {
				v = reflect.ValueOf(v.Interface()) // part of a copy: setting it must fail, not get lost
			}
		}
		if err != nil {
			return v, err
		}
	}
	return v, nil
}

// concrete looks inside an interface, and refuses to take a step from nil.
func concrete(v reflect.Value, next match.Step, path string) (reflect.Value, error) {
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	if !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		return v, fault.New(fault.ErrNoSuchProperty, "in the path %q, the value before %q is nil", path, next.Name)
	}
	return v, nil
}

func (r *Runtime) readProperty(holder reflect.Value, name string) (reflect.Value, error) {
	member, bound, err := r.TypeOf(holder.Type()).Readable(name)
	switch {
	case err != nil:
		return reflect.Value{}, err
	case bound:
		return holder.Method(member.Method.Index), nil
	case member.Field != nil:
		field, err := holder.Elem().FieldByIndexErr(member.Field.Index)
		if err != nil {
			return field, fault.New(fault.ErrNoSuchProperty, "the field %s of %s is inside an embedded struct that is nil", member.Name, holder.Type())
		}
		return field, nil
	}
	out, err := callValue(holder.Method(member.Method.Index), member.Method.Signature, nil, false)
	if err != nil {
		return reflect.Value{}, err
	}
	return out[0], nil
}

func (r *Runtime) readKey(collection reflect.Value, key string) (reflect.Value, error) {
	i, err := match.Index(r.Rules, typedesc.Of(collection.Type()), key)
	switch {
	case err != nil:
		return reflect.Value{}, err
	case collection.Kind() == reflect.Map:
		k, err := r.Rules.Value(key, collection.Type().Key())
		if err != nil {
			return k, err
		}
		return collection.MapIndex(k), nil
	case i >= collection.Len():
		return reflect.Value{}, outOfRange(i, collection)
	default:
		return collection.Index(i), nil
	}
}

func (r *Runtime) writeKey(collection reflect.Value, key string, value any) error {
	i, err := match.Index(r.Rules, typedesc.Of(collection.Type()), key)
	if err != nil {
		return err
	}
	converted, err := r.Rules.Value(value, collection.Type().Elem())
	if err != nil {
		return err
	}
	if collection.Kind() == reflect.Map {
		return r.writeEntry(collection, key, converted)
	}
	if missing := i + 1 - collection.Len(); missing > 0 {
		if missing > growLimit || !collection.CanSet() {
			return outOfRange(i, collection)
		}
		collection.Set(reflect.AppendSlice(collection, reflect.MakeSlice(collection.Type(), missing, missing)))
	}
	if !collection.Index(i).CanSet() {
		return fault.New(fault.ErrNoSuchProperty, "the %s is a copy, so setting [%d] would have no effect", collection.Type(), i)
	}
	collection.Index(i).Set(converted)
	return nil
}

func (r *Runtime) writeEntry(table reflect.Value, key string, value reflect.Value) error {
	k, err := r.Rules.Value(key, table.Type().Key())
	if err != nil {
		return err
	}
	if table.IsNil() {
		if !table.CanSet() {
			return fault.New(fault.ErrNoSuchProperty, "the %s is nil, so [%s] cannot be set", table.Type(), key)
		}
		table.Set(reflect.MakeMap(table.Type()))
	}
	return convert.Put(table, k, value)
}

func outOfRange(i int, collection reflect.Value) error {
	return fault.New(fault.ErrNoSuchProperty, "[%d] is past the end of a %s of length %d", i, collection.Type(), collection.Len())
}
