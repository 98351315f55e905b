//go:build unix

package orders_test

import (
	"net"
	"net/http"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"github.com/beanrun/beanrun/examples/orders/ordersv1"
)

// token would change if it were read as an expression or a placeholder.
const token = "a#{1+1}${b}"

// Each way of building gives a binary that needs no bean file, and all behave alike.
func TestTheBinary(t *testing.T) {
	settings, err := filepath.Abs(".")
	require.NoError(t, err)
	for _, build := range []struct {
		name, flag string
		runFlags   []string
	}{
		{"embedded", "--embed", nil},
		{"compiled", "--compile", []string{"--classpath", settings}},
	} {
		t.Run(build.name, func(t *testing.T) {
			binary := append([]string{filepath.Join(t.TempDir(), "orders"), "run"}, build.runFlags...)
			beanrun(t, "build", build.flag, "-o", binary[0], "orders.xml")
			t.Run("takes orders", func(t *testing.T) { takesOrders(t, binary) })
			t.Run("ships on schedule", func(t *testing.T) { shipsOnSchedule(t, binary) })
			t.Run("cuts a stream off", func(t *testing.T) { cutsAStreamOff(t, binary) })
			t.Run("refuses to start", func(t *testing.T) { refusesToStart(t, binary) })
		})
	}
}

func TestTheFileHasNoMistakes(t *testing.T) {
	t.Setenv("SECRETS_DIR", mount(t, token))
	assert.NotContains(t, beanrun(t, "check", "orders.xml"), "warning:")
}

func beanrun(t *testing.T, args ...string) string {
	t.Helper()
	output, err := exec.Command("go", append([]string{"tool", "beanrun"}, args...)...).CombinedOutput()
	require.NoError(t, err, "%s", output)
	return string(output)
}

func (p *process) place(token, requestID, item string) (int64, codes.Code) {
	ctx := metadata.AppendToOutgoingContext(p.t.Context(), "authorization", "Bearer "+token)
	response, err := ordersv1.NewOrdersClient(p.grpc).Place(ctx, &ordersv1.PlaceRequest{RequestId: requestID, Item: item})
	return response.GetOrderId(), status.Code(err)
}

func takesOrders(t *testing.T, binary []string) {
	p := serve(t, binary, "SECRETS_DIR="+mount(t, token), "REQUESTS_REMEMBERED=2")
	health, err := grpc_health_v1.NewHealthClient(p.grpc).Check(t.Context(), &grpc_health_v1.HealthCheckRequest{})
	require.NoError(t, err)
	assert.Equal(t, grpc_health_v1.HealthCheckResponse_SERVING, health.GetStatus())

	for _, call := range []struct {
		token, requestID, item string
		id                     int64
		code                   codes.Code
	}{
		{"a2", "a", "tea", 0, codes.Unauthenticated},
		{token, "a", "", 0, codes.InvalidArgument},
		{token, "a", "tea", 1, codes.OK},
		{token, "a", "tea", 1, codes.OK},
		{token, "b", "jam", 2, codes.OK},
		{token, "c", "rye", 3, codes.OK},
		{token, "a", "tea", 4, codes.OK}, // the cache holds two
	} {
		id, code := p.place(call.token, call.requestID, call.item)
		assert.Equal(t, call.code, code, call)
		assert.Equal(t, call.id, id, call)
	}
	assert.JSONEq(t, `{"id": 2, "item": "jam", "shipped": false}`, p.get("/orders/2", http.StatusOK))
	p.get("/orders/5", http.StatusNotFound)
	p.stop()
	assert.Equal(t, 1, strings.Count(p.log(), "\n"), "nothing but the addresses is printed:\n%s", p.log())
}

func shipsOnSchedule(t *testing.T, binary []string) {
	p := serve(t, binary, "SECRETS_DIR="+mount(t, token), "SHIPPING_SCHEDULE=@every 1s")
	_, code := p.place(token, "a", "tea")
	require.Equal(t, codes.OK, code)
	p.await(func() bool { return strings.Contains(p.get("/orders/1", http.StatusOK), `"shipped":true`) })
	p.stop()
}

func cutsAStreamOff(t *testing.T, binary []string) {
	p := serve(t, binary, "SECRETS_DIR="+mount(t, token), "--stop-timeout=1s")
	watch, err := grpc_health_v1.NewHealthClient(p.grpc).Watch(t.Context(), &grpc_health_v1.HealthCheckRequest{})
	require.NoError(t, err)
	_, err = watch.Recv()
	require.NoError(t, err)
	require.NoError(t, p.cmd.Process.Signal(syscall.SIGTERM))
	p.requireExit(1)
	assert.Contains(t, p.log(), `bean "grpcServer": GracefulStop: timeout`)
	assert.Equal(t, 1, strings.Count(p.log(), "timeout:"), p.log())
}

func refusesToStart(t *testing.T, binary []string) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer func() { assert.NoError(t, taken.Close()) }()

	for setting, message := range map[string]string{
		"SECRETS_DIR=" + t.TempDir():         `orders.xml:\d+:\d+: bean "guard": .*api.token`,
		"SECRETS_DIR=" + mount(t, ""):        `bean "guard": .*the token is empty`,
		"GRPC_ADDR=" + taken.Addr().String(): `bean "grpcListener": .*address already in use`,
		"SHIPPING_SCHEDULE=at times":         `bean "scheduler": .*AddFunc`,
		"REQUESTS_REMEMBERED=0":              `bean "recent": .*positive size`,
	} {
		p := start(t, binary, "SECRETS_DIR="+mount(t, token), setting)
		p.requireExit(1)
		assert.Regexp(t, message, p.log())
		assert.NotContains(t, p.log(), token)
	}
}
