// Package appctx is the application context: it reads bean files, builds their beans, starts them,
// and stops and destroys them again. Its folder is named context; the package is not, so that it
// does not hide the standard one.
//
//	app, err := appctx.Load(ctx, types, "applicationContext.xml")
//	if err != nil {
//		return err
//	}
//	defer app.Close()
//	shop, err := beans.Get[*service.Shop](app, "shop")
//
// [Load] is [New], [Context.Read] and [Context.Refresh] in one.
//
// A refresh runs the registry and factory post-processors, registers the bean post-processors, builds
// every singleton that is neither lazy nor abstract, calls AfterSingletonsInstantiated, starts the
// lifecycle beans and publishes [Refreshed]. A failure undoes all of it. Closing publishes [Closed],
// stops the lifecycle beans and destroys the singletons.
package appctx
