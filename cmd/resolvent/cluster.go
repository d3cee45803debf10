package main

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/resolvent/resolvent/internal/cluster/client"
	"github.com/resolvent/resolvent/internal/cluster/link"
	"github.com/resolvent/resolvent/internal/job"
	"github.com/resolvent/resolvent/protocol"
)

const localCluster = "nats://127.0.0.1:4222"

func clusterCommands() []*cobra.Command {
	return []*cobra.Command{
		upCommand(), initCommand(), coordinatorCommand(), workerCommand(), removeCommand(),
		submitCommand(), jobsCommand(), statusCommand(), resultCommand(), cancelCommand(), workersCommand(),
	}
}

// clusterFlags say how to reach a cluster.
type clusterFlags struct {
	url         string
	credentials string
}

// register adds the flags. Without a fallback, no URL means no cluster.
func (f *clusterFlags) register(cmd *cobra.Command, fallback string) {
	cmd.Flags().StringVar(&f.url, "cluster", fallback, "the cluster's `URL`, or several with commas (or RESOLVENT_CLUSTER)")
	registerCredentials(cmd, &f.credentials)
}

func registerCredentials(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVar(path, "credentials", "", "a .pem `file` from 'resolvent init' (or RESOLVENT_CREDENTIALS)")
	cmd.Flags().String("config", "", "read flags from this `file` of 'name = value' lines (or RESOLVENT_CONFIG)")
}

// withClient completes a command that makes calls to a cluster.
func withClient(cmd *cobra.Command, role protocol.Role, run func(*cobra.Command, *client.Client, []string) error) *cobra.Command {
	var cluster clusterFlags
	cluster.register(cmd, localCluster)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := configure(cmd); err != nil {
			return err
		}
		return cluster.session(cmd.Context(), role, func(c *client.Client) error { return run(cmd, c, args) })
	}
	return cmd
}

func (f *clusterFlags) session(ctx context.Context, role protocol.Role, use func(*client.Client) error) error {
	c, err := client.Dial(ctx, f.url, f.credentials, role)
	if err != nil {
		return err
	}
	defer c.Close()
	return use(c)
}

// configure fills in the flags that the command line left out, first from the
// environment and then from the file of --config.
func configure(cmd *cobra.Command) error {
	flags := cmd.Flags()
	for _, name := range []string{"cluster", "nats", "credentials", "config"} {
		variable := "RESOLVENT_" + strings.ToUpper(name)
		flag, value := flags.Lookup(name), os.Getenv(variable)
		switch {
		case flag == nil:
		case flag.Changed && (name == "cluster" || name == "nats") && link.Redact(flag.Value.String()) != flag.Value.String():
			return job.Refuse("--%s holds a password, which every user of this machine could read: set %s instead", name, variable)
		case !flag.Changed && value != "":
			if err := flags.Set(name, value); err != nil {
				return job.Refuse("%s: %w", variable, err)
			}
		}
	}
	if path, _ := flags.GetString("config"); path != "" {
		return readConfig(cmd, path)
	}
	return nil
}

func readConfig(cmd *cobra.Command, path string) error {
	content, err := readSystem(cmd, path)
	if err != nil {
		return err
	}
	for i, line := range strings.Split(string(content), "\n") {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		name, value, found := strings.Cut(line, "=")
		name, value = strings.TrimSpace(name), strings.TrimSpace(value)
		flag := cmd.Flags().Lookup(name)
		if !found || flag == nil { // the line is not shown, since it may hold a password
			return job.Refuse("%s:%d: expected 'name = value', with the name of a flag of '%s'", path, i+1, cmd.CommandPath())
		}
		if flag.Changed {
			continue
		}
		if (strings.HasSuffix(name, "credentials") || name == "data") && !filepath.IsAbs(value) {
			value = filepath.Join(filepath.Dir(path), value)
		}
		if err := cmd.Flags().Set(name, value); err != nil {
			return job.Refuse("%s:%d: %w", path, i+1, err)
		}
	}
	return nil
}
