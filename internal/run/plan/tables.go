package plan

import "github.com/resolvent/resolvent/internal/run/plan/table"

// tables has the tasks that run a job for each row, which is why a worker needs this package.
var tables *table.Plan

func init() { tables = table.Define(Run, ValidateContext) }
