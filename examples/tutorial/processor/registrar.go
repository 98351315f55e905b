package processor

import (
	"context"
	"fmt"

	"github.com/beanrun/beanrun/beans"
)

// AuditRegistrar is a registry post-processor: it adds a definition that no file has.
type AuditRegistrar struct{}

// PostProcessRegistry implements [beans.RegistryPostProcessor].
func (*AuditRegistrar) PostProcessRegistry(_ context.Context, registry beans.DefinitionRegistry) error {
	fmt.Println("AuditRegistrar: adding audit to", registry.DefinitionNames())
	audit := &beans.Definition{Class: "com.example.processor.Audit", Init: beans.Callback{Name: "begin"}}
	audit.SetProperty("topic", beans.Text{Value: "logins"})
	return registry.RegisterDefinition("audit", audit)
}

// Audit is the bean that an [AuditRegistrar] adds.
type Audit struct {
	Topic string
}

// Begin is the init method.
func (a *Audit) Begin() { fmt.Println("Audit: watching", a.Topic) }
