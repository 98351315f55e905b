package beanstest_test

import (
	"context"
	"fmt"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/beanstest"
	appctx "github.com/beanrun/beanrun/context"
)

type Mailer interface{ Send(text string) }

type SMTP struct{ Host string }

func (s *SMTP) Dial()      { fmt.Println("dialling", s.Host) }
func (*SMTP) Send(string)  {}
func (*SMTP) Close() error { return nil }

type Shop struct {
	Name   string
	Mailer Mailer
}

func (s *Shop) Order(title string) { s.Mailer.Send(s.Name + " sends you " + title) }

type Newsletter struct{ Mailer Mailer }

func (*Newsletter) Run(ctx context.Context) { <-ctx.Done() }

type outbox struct{ sent []string }

func (o *outbox) Send(text string) { o.sent = append(o.sent, text) }

func shopTypes() *beans.TypeRegistry {
	types := beans.NewTypeRegistry()
	beans.Register[Shop](types, beans.Named("example.Shop"))
	beans.Register[SMTP](types, beans.Named("example.SMTP"))
	beans.Register[Newsletter](types, beans.Named("example.Newsletter"))
	return types
}

func ExampleLoad() {
	t := new(recorder) // in a test, its *testing.T
	defer t.finish()

	app := beanstest.Load(t, shopTypes(), "testdata/shop.xml")

	shop, err := beans.Get[*Shop](app, "shop")
	fmt.Println(shop.Name, err)
	// Output:
	// dialling mail.example.com
	// Corner Books <nil>
}

func ExampleFake() {
	t := new(recorder) // in a test, its *testing.T
	defer t.finish()

	mail := new(outbox)
	app := beanstest.Load(t, shopTypes(), "testdata/shop.xml", beanstest.Fake("mailer", mail))

	shop, _ := beans.Get[*Shop](app, "shop")
	shop.Order("Emma")
	fmt.Println(mail.sent)
	// Output: [Corner Books sends you Emma]
}

func ExampleOnly() {
	t := new(recorder) // in a test, its *testing.T
	defer t.finish()

	app := beanstest.Load(t, shopTypes(), "testdata/shop.xml", beanstest.Only("shop"))

	fmt.Println("the newsletter runs:", app.Running())
	// Output:
	// dialling mail.example.com
	// the newsletter runs: false
}

func ExampleWith() {
	t := new(recorder) // in a test, its *testing.T
	defer t.finish()

	beanstest.Load(t, shopTypes(), "testdata/shop.xml", beanstest.With(
		appctx.WithProfiles("test"),
		appctx.WithProperties(map[string]string{"mail.host": "localhost"})))
	// Output: dialling localhost
}

func ExampleGoldenLog() {
	t := new(recorder) // in a test, its *testing.T

	beanstest.Load(t, shopTypes(), "testdata/shop.xml", beanstest.GoldenLog("testdata/shop.golden"))

	fmt.Println("failures:", t.finish())
	// Output:
	// dialling mail.example.com
	// failures: []
}

func ExampleGolden() {
	t := new(recorder) // in a test, its *testing.T

	beanstest.Golden(t, "testdata/order.golden", "Corner Books sends you Emma\n")

	fmt.Println("failures:", t.finish())
	// Output: failures: []
}
