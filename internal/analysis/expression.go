package analysis

import (
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// expression checks the syntax and the names of a text with #{...}, and evaluates it if it depends
// on nothing else.
func (r resolution) expression(text beans.Text) *Value {
	secret := text.Secret || redact.IsSecret(r.what)
	template, err := expr.Parse(text.Value)
	if err == nil && template.Constant() {
		var result any
		if result, err = template.Eval(r.ctx, expr.Host{Secret: secret}); err == nil {
			return valueOf(result)
		}
	}
	if err != nil {
		if !r.typed() {
			r.doubt = "Spring may know this form, but beanrun does not"
		}
		r.report(r.site, err)
		return unknown(atFault)
	}
	return &Value{Kind: ExpressionValue, Text: text.Value, Template: template, Items: r.usesOf(template, secret)}
}

// keptExpression reports nothing: the placeholders in it may yet change what it says.
func (r resolution) keptExpression(text beans.Text) *Value {
	v := &Value{Kind: ExpressionValue, Text: text.Value}
	if template, err := expr.Parse(text.Value); err == nil {
		v.Template = template
		for _, name := range template.Beans() {
			if r.isBean(name) {
				v.Items = append(v.Items, r.use(name))
			}
		}
	}
	return v
}

// classExpression checks the names in a class attribute that only a run can evaluate.
func (r resolution) classExpression(def *beans.Definition) {
	if !expr.Has(def.Class) {
		return
	}
	if template, err := expr.ParseClass(def.Class); err == nil && !template.Settled(r.isBean) {
		r.usesOf(template, slices.Contains(placeholder.SecretNames(def), def.Class))
	}
}

func (r resolution) usesOf(template *expr.Template, secret bool) (used []*Value) {
	for _, name := range template.Beans() {
		if r.isBean(name) {
			used = append(used, r.use(name))
		} else {
			r.missingInExpression(name, secret)
		}
	}
	for _, member := range template.Members() {
		if !r.typed() {
			break
		}
		if _, err := r.Classes.Symbol(member.Owner, member.Name); err != nil {
			r.report(r.about(member.Owner+"."+member.Name), inExpression(err, secret))
		}
	}
	return used
}

func (r resolution) missingInExpression(name string, secret bool) {
	missing := r.noSuchBean(name)
	r.doubt = r.doubts.about(r.bean, &beans.Error{Kind: missing.Kind, Hints: missing.Hints})
	r.report(r.about(name), inExpression(missing, secret))
}

// inExpression names nothing in a secret, since any name may be a part of it.
func inExpression(err error, secret bool) error {
	problem, ok := err.(*fault.Problem) //nolint:errorlint // made by a lookup, never wrapped
	if secret || !ok {
		return fault.New(beans.ErrExpression, "the expression has a name that is not known")
	}
	return fault.New(beans.ErrExpression, "in the expression: %s", problem.Message).Hint(problem.Hints...)
}
