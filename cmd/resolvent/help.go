package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// helpWidth is the column at which the descriptions of flags wrap.
const helpWidth = 100

func init() { cobra.EnableCommandSorting = false } // they are declared by importance

// groupCommands puts the commands that have no heading yet under this one.
func groupCommands(root *cobra.Command, heading string) {
	root.AddGroup(&cobra.Group{ID: heading, Title: heading + ":"})
	for _, cmd := range root.Commands() {
		if cmd.GroupID == "" {
			cmd.GroupID = heading
		}
	}
}

// addHelp adds the command help, and lists the words of each choice in its description.
func addHelp(root *cobra.Command) {
	help := &cobra.Command{
		Use:       "help [COMMAND]",
		Short:     "Show a command's flags and examples",
		Example:   "  resolvent help solve",
		ValidArgs: commandNames(root),
		Args: func(help *cobra.Command, args []string) error {
			if _, _, err := root.Find(args); err != nil {
				return unknownCommand(root, args[0])
			}
			return nil
		},
		RunE: func(_ *cobra.Command, args []string) error {
			cmd, _, err := root.Find(args)
			if err != nil {
				return err
			}
			cmd.InitDefaultHelpFlag()
			return cmd.Help()
		},
	}
	root.SetHelpCommand(help)
	root.InitDefaultHelpCmd()
	root.SetUsageFunc(writeUsage)
	eachFlag(root, func(_ *cobra.Command, flag *pflag.Flag) {
		if c, ok := flag.Value.(*choice); ok {
			flag.Usage = either(c.words) + ": " + flag.Usage
		}
	})
}

func eachFlag(root *cobra.Command, visit func(*cobra.Command, *pflag.Flag)) {
	for _, cmd := range root.Commands() {
		cmd.Flags().VisitAll(func(flag *pflag.Flag) { visit(cmd, flag) })
	}
}

// writeUsage writes what follows a command's description in its help.
func writeUsage(cmd *cobra.Command) error {
	var text strings.Builder
	if cmd.HasParent() {
		fmt.Fprintf(&text, "Usage:\n  %s\n\nExamples:\n%s\n\nFlags:\n%s", cmd.UseLine(), cmd.Example, cmd.Flags().FlagUsagesWrapped(helpWidth))
	} else {
		fmt.Fprintf(&text, "Usage:\n  resolvent COMMAND [flags]\n\nExamples:\n%s\n", cmd.Example)
		for _, group := range cmd.Groups() {
			fmt.Fprintf(&text, "\n%s\n", group.Title)
			for _, member := range cmd.Commands() {
				if member.GroupID == group.ID {
					fmt.Fprintf(&text, "  %-*s  %s\n", member.NamePadding(), member.Name(), member.Short)
				}
			}
		}
	}
	_, err := fmt.Fprint(cmd.OutOrStderr(), text.String())
	return err
}
