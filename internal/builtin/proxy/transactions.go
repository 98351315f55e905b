package proxy

import (
	"context"
	"database/sql"
	"sync/atomic"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/transaction"
	"github.com/beanrun/beanrun/tx"
)

// The class names of transactions.
const (
	springTx = "org.springframework.transaction."

	ManagerClass            = "org.springframework.jdbc.datasource.DataSourceTransactionManager"
	jdbcManagerClass        = "org.springframework.jdbc.support.JdbcTransactionManager"
	AwareDBClass            = "org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy"
	TransactionAdviceClass  = springTx + "interceptor.TransactionInterceptor"
	TransactionFactoryClass = springTx + "interceptor.TransactionProxyFactoryBean"
	nameSourceClass         = springTx + "interceptor.NameMatchTransactionAttributeSource"
	alwaysSourceClass       = springTx + "interceptor.MatchAlwaysTransactionAttributeSource"
	commentSourceClass      = springTx + "annotation.AnnotationTransactionAttributeSource"
)

func registerTransactions(types *beans.TypeRegistry, w func() weaver) {
	beans.Register[tx.Manager](types, beans.ExactName(), beans.Named(ManagerClass), beans.Named(jdbcManagerClass),
		beans.Constructor(func() *tx.Manager { return new(tx.Manager) }), beans.Constructor(newManager, "dataSource"))
	beans.Register[tx.DB](types, beans.ExactName(), beans.Named(AwareDBClass),
		beans.Constructor(func() *tx.DB { return new(tx.DB) }), beans.Constructor(newAwareDB, "targetDataSource"))
	register(types, TransactionAdviceClass, func() *transactionAdvice { return &transactionAdvice{weaver: w()} })
	register(types, TransactionFactoryClass, func() *transactionFactory { return &transactionFactory{weaver: w()} })
	register(types, nameSourceClass, func() *nameSource { return new(nameSource) })
	register(types, alwaysSourceClass, func() *alwaysSource { return new(alwaysSource) })
	register(types, commentSourceClass, func() *commentSource { return new(commentSource) })
}

func newManager(db *sql.DB) *tx.Manager { return &tx.Manager{DataSource: db} }

func newAwareDB(db *sql.DB) *tx.DB { return &tx.DB{TargetDataSource: db} }

// attributeSource is a bean that says which methods are transactional.
type attributeSource interface{ Describe(into *txSettings) }

type (
	nameSource    struct{ Properties, NameMap map[string]string }
	alwaysSource  struct{ TransactionAttribute string }
	commentSource struct{}
)

func (s *nameSource) Describe(into *txSettings) {
	into.addAll(s.Properties)
	into.addAll(s.NameMap)
}

func (s *alwaysSource) Describe(into *txSettings) {
	into.always(s.TransactionAttribute, beans.Position{})
}

func (*commentSource) Describe(into *txSettings) { into.byComment = true }

// TransactionOptions are the properties that TransactionInterceptor and TransactionProxyFactoryBean share.
type TransactionOptions struct {
	TransactionManager         *tx.Manager
	TransactionManagerBeanName string
	TransactionAttributes      map[string]string
	TransactionAttributeSource attributeSource
}

// transactionAdvice is TransactionInterceptor. Its advisors read the attributes from its definition.
type transactionAdvice struct {
	weaver
	TransactionOptions
}

func (t *transactionAdvice) AfterPropertiesSet(ctx context.Context) error {
	if t.TransactionManager != nil {
		return nil
	}
	name, err := managerName(t.factory, t.TransactionManagerBeanName)
	if err == nil {
		t.TransactionManager, err = beans.Get[*tx.Manager](t.factory.In(ctx), name)
	}
	return err
}

// Intercept is reached only by way of a bean of the user's.
func (t *transactionAdvice) Intercept(*aop.Call) error {
	return mistake("the transaction advice %q must be the very bean that advice-ref or interceptorNames names", t.name)
}

// InterceptorFor implements [ByAttribute].
func (t *transactionAdvice) InterceptorFor(picked advice.Attribute) aop.Interceptor {
	attribute := picked.(*transaction.Attribute)
	attributes := attribute.Runtime()
	if !attribute.ManagerChosen {
		return t.TransactionManager.Advice(attributes)
	}
	var kept atomic.Pointer[tx.Manager]
	return aop.Around(func(call *aop.Call) error {
		if kept.Load() == nil {
			manager, err := beans.Get[*tx.Manager](t.factory.In(context.WithoutCancel(call.Context())), attribute.Manager)
			if err != nil {
				return err
			}
			kept.Store(manager)
		}
		return kept.Load().Advice(attributes).Intercept(call)
	})
}
