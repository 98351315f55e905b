// Package xmlproperties lets a compiled application read property files in XML.
package xmlproperties

import (
	"github.com/beanrun/beanrun/compiled/internal/files"
	"github.com/beanrun/beanrun/internal/source/settings"
	"github.com/beanrun/beanrun/internal/source/settings/xmlfile"
)

// Format is for generated code to name.
var Format = files.Format(settings.XML, xmlfile.Parse)
