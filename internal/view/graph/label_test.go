package graph

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestALabelNamesAPackageAsGoCodeDoes(t *testing.T) {
	for class, want := range map[string]string{
		"net/http.Server":                     "http.Server",
		"com.example.dao.UserDao":             "com.example.dao.UserDao",
		"github.com/redis/go-redis/v9.Client": "redis.Client",
		"example.org/redis/v10":               "redis",
		"math/rand/v2.Rand":                   "rand.Rand",
		"gopkg.in/yaml.v3.Node":               "yaml.Node",
		"gopkg.in/yaml.v3":                    "yaml",
		"k8s.io/api/core/v1.Pod":              "v1.Pod",
		"example.org/api/v2beta.Pod":          "v2beta.Pod",
		"example.org/lib/v2/store.DB":         "store.DB",
		"github.com/nats-io/nats.go.Conn":     "nats.Conn",
		"github.com/minio/minio-go/v7.Client": "minio.Client",
		"chan example.com/app/jobs.Job":       "chan jobs.Job",

		"github.com/hashicorp/golang-lru/v2.Cache[string, map[int][]*example.org/redis/v9.Client]": "lru.Cache[string, map[int][]*redis.Client]",
		"*store.Repo[gopkg.in/yaml%2ev3.Node]":                                                     "*store.Repo[yaml.Node]",
	} {
		assert.Equal(t, want, Label(class))
	}
}

func TestAGeneratedNameLosesItsPackage(t *testing.T) {
	for name, want := range map[string]string{
		"example.org/redis/v9.Client#0":                    "Client#0",
		"gopkg.in/yaml.v3#1":                               "yaml#1",
		"example.com/app/p.Repo[example.com/app/p.User]#0": "Repo[p.User]#0",
		"com.example.Dao#2":                                "Dao#2",
		"my.bean":                                          "my.bean",
	} {
		assert.Equal(t, want, Node{Name: name, Origin: Defined}.caption(func(s string) string { return s })[0])
	}
}
