package cluster

import (
	"errors"
	"net/url"
	"strings"

	"github.com/nats-io/nats.go"
)

// Config says how to reach the broker. The last four name files.
type Config struct {
	URL, User, Password, Token string
	Credentials, CA, Cert, Key string
}

// errUnclearURL quotes nothing, since any part of such a URL may be a secret.
var errUnclearURL = errors.New("the NATS URL is malformed: begin each server with nats://, " +
	"and write a comma in a password as %2C (also / ? # %), or use the config's password or token")

// Address is the URL without user names, passwords and tokens. It refuses a URL in which the NATS client could take a
// piece of a secret for a server, which it would then look up, and name in its errors.
func (c Config) Address() (string, error) {
	var servers []string
	mayHaveBegun := false // an earlier piece of the list may be the start of a URL that a comma has cut
	for piece := range strings.SplitSeq(c.URL, ",") {
		piece = strings.TrimSpace(piece)
		scheme, rest, hasScheme := strings.Cut(piece, "://")
		if !hasScheme {
			scheme, rest = "nats", piece
		}
		hasSecret := strings.Contains(piece, "@")
		server, err := url.Parse(scheme + "://" + rest)
		if err != nil || hasSecret && mayHaveBegun && !hasScheme || strings.Contains(server.Path+server.RawQuery+server.Fragment, "@") {
			return "", errUnclearURL
		}
		mayHaveBegun = mayHaveBegun || hasScheme || !hasSecret
		server.User = nil
		servers = append(servers, server.String())
	}
	return strings.Join(servers, ","), nil
}

func (c Config) credentials() (options []nats.Option) {
	for _, setting := range []struct {
		value  string
		option nats.Option
	}{
		{c.User, nats.UserInfo(c.User, c.Password)}, {c.Token, nats.Token(c.Token)},
		{c.Credentials, nats.UserCredentials(c.Credentials)},
		{c.CA, nats.RootCAs(c.CA)}, {c.Cert, nats.ClientCert(c.Cert, c.Key)},
	} {
		if setting.value != "" {
			options = append(options, setting.option)
		}
	}
	return options
}
