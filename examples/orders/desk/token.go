package desk

import (
	"context"
	"crypto/subtle"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
)

// RequireToken refuses calls that lack the bearer token. Health checks need none.
func RequireToken(token string) (grpc.UnaryServerInterceptor, error) {
	if token == "" {
		return nil, errors.New("the token is empty")
	}
	want := []byte("Bearer " + token)
	return func(ctx context.Context, request any, info *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
		given := metadata.ValueFromIncomingContext(ctx, "authorization")
		allowed := len(given) == 1 && subtle.ConstantTimeCompare([]byte(given[0]), want) == 1
		if !allowed && info.FullMethod != grpc_health_v1.Health_Check_FullMethodName {
			return nil, status.Error(codes.Unauthenticated, "the token is missing or wrong")
		}
		return next(ctx, request)
	}, nil
}
