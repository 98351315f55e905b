package appctx_test

import (
	"context"
	"fmt"
	"log"
	"testing/fstest"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

type Catalogue struct{ Titles []string }

type Bookshop struct {
	Catalogue *Catalogue
	Name      string
}

func (s *Bookshop) Open()        { fmt.Println(s.Name, "opens with", s.Catalogue.Titles) }
func (s *Bookshop) Close() error { fmt.Println(s.Name, "closes"); return nil }

func ExampleLoad() {
	files := fstest.MapFS{"shop.xml": {Data: []byte(`
		<beans>
		  <bean id="catalogue" class="com.example.Catalogue">
		    <property name="titles" value="Emma, Dracula"/>
		  </bean>
		  <bean id="shop" class="com.example.Bookshop" init-method="open">
		    <property name="catalogue" ref="catalogue"/>
		    <property name="name" value="Corner Books"/>
		  </bean>
		</beans>`)}} // or an embed.FS

	types := beans.NewTypeRegistry()
	beans.Register[Catalogue](types, beans.Named("com.example.Catalogue"))
	beans.Register[Bookshop](types, beans.Named("com.example.Bookshop"))

	app, err := appctx.Load(context.Background(), types, "shop.xml", appctx.WithClasspath(files))
	if err != nil {
		log.Fatal(err)
	}
	shop, err := beans.Get[*Bookshop](app, "shop")
	fmt.Println(len(shop.Catalogue.Titles), err)
	fmt.Println(app.Close())
	// Output:
	// Corner Books opens with [Emma Dracula]
	// 2 <nil>
	// Corner Books closes
	// <nil>
}

// A context can be given ready-made beans before it is refreshed.
func ExampleNew() {
	files := fstest.MapFS{"shop.xml": {Data: []byte(`
		<beans>
		  <bean id="shop" class="Bookshop" init-method="open" autowire="byType">
		    <property name="name" value="Corner Books"/>
		  </bean>
		</beans>`)}}
	types := beans.NewTypeRegistry()
	beans.Register[Bookshop](types, beans.Named("Bookshop"))

	app := appctx.New(types, appctx.WithClasspath(files))
	if err := app.Factory().RegisterSingleton("catalogue", &Catalogue{Titles: []string{"Ulysses"}}); err != nil {
		log.Fatal(err)
	}
	if err := app.Read("shop.xml"); err != nil {
		log.Fatal(err)
	}
	if err := app.Refresh(context.Background()); err != nil {
		log.Fatal(err)
	}
	fmt.Println(app.Close())
	// Output:
	// Corner Books opens with [Ulysses]
	// Corner Books closes
	// <nil>
}

type Basket struct{ Titles []string }

func (b *Basket) Close() error { fmt.Println("the basket held", b.Titles); return nil }

func ExampleContext_BeginRequest() {
	files := fstest.MapFS{"web.xml": {Data: []byte(`<beans><bean id="basket" class="Basket" scope="request"/></beans>`)}}
	types := beans.NewTypeRegistry()
	beans.Register[Basket](types, beans.Named("Basket"))
	app, err := appctx.Load(context.Background(), types, "web.xml", appctx.WithClasspath(files))
	if err != nil {
		log.Fatal(err)
	}

	ctx, end := app.BeginRequest(context.Background())
	for _, title := range []string{"Emma", "Dracula"} {
		basket, err := beans.Get[*Basket](app.In(ctx), "basket")
		if err != nil {
			log.Fatal(err)
		}
		basket.Titles = append(basket.Titles, title)
	}
	fmt.Println(end(), app.Close())
	// Output:
	// the basket held [Emma Dracula]
	// <nil> <nil>
}

// The context of a view reaches the constructors that its lookups call.
func ExampleContext_In() {
	type userKey struct{}
	files := fstest.MapFS{"web.xml": {Data: []byte(`<beans><bean id="shop" class="Bookshop" scope="prototype"/></beans>`)}}
	types := beans.NewTypeRegistry()
	beans.Register[Bookshop](types, beans.Named("Bookshop"), beans.Constructor(func(ctx context.Context) *Bookshop {
		return &Bookshop{Name: fmt.Sprint(ctx.Value(userKey{}), "'s shop")}
	}))
	app, err := appctx.Load(context.Background(), types, "web.xml", appctx.WithClasspath(files))
	if err != nil {
		log.Fatal(err)
	}

	ctx := context.WithValue(context.Background(), userKey{}, "Ada")
	shop, err := beans.Get[*Bookshop](app.In(ctx), "shop")
	fmt.Println(shop.Name, err, app.Close())
	// Output: Ada's shop <nil> <nil>
}

type Sold struct{ Title string }

type Accounts struct{}

func (*Accounts) OnApplicationEvent(_ context.Context, event any) error {
	switch event := event.(type) {
	case appctx.Refreshed:
		fmt.Println("the books are opened")
	case Sold:
		fmt.Println("sold", event.Title)
	case appctx.Closed:
		fmt.Println("the books are closed")
	}
	return nil
}

func ExampleContext_Publish() {
	files := fstest.MapFS{"shop.xml": {Data: []byte(`<beans><bean class="Accounts"/></beans>`)}}
	types := beans.NewTypeRegistry()
	beans.Register[Accounts](types, beans.Named("Accounts"))
	ctx := context.Background()
	app, err := appctx.Load(ctx, types, "shop.xml", appctx.WithClasspath(files))
	if err != nil {
		log.Fatal(err)
	}

	if err := app.Publish(ctx, Sold{"Emma"}); err != nil {
		log.Fatal(err)
	}
	if err := app.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// the books are opened
	// sold Emma
	// the books are closed
}
