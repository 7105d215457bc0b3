"""The catalogue and the run history."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "catalogue_state",
        sa.Column("fingerprint", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("fingerprint", name=op.f("pk_catalogue_state")),
    )
    op.create_table(
        "papers",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("authors", sa.Text(), nullable=False),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("citation", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_papers")),
    )
    op.create_table(
        "runs",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("uuid", sa.Text(), nullable=False),
        sa.Column("suite", sa.Text(), nullable=False),
        sa.Column("solver", sa.Text(), nullable=False),
        sa.Column("solver_version", sa.Text(), nullable=False),
        sa.Column("label", sa.Text(), nullable=False),
        sa.Column("host", sa.Text(), nullable=False),
        sa.Column("oracle_version", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("started_at", sa.DateTime(), nullable=False),
        sa.Column("finished_at", sa.DateTime(), nullable=True),
        sa.Column("jobs", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_runs")),
        sa.UniqueConstraint("uuid", name=op.f("uq_runs_uuid")),
    )
    op.create_index(
        op.f("ix_runs_solver_suite_id"), "runs", ["solver", "suite", "id"], unique=False
    )
    op.create_index(
        op.f("ix_runs_solver_suite_label_id"),
        "runs",
        ["solver", "suite", "label", "id"],
        unique=False,
    )
    op.create_index(
        op.f("ix_runs_solver_suite_solver_version_id"),
        "runs",
        ["solver", "suite", "solver_version", "id"],
        unique=False,
    )
    op.create_index(op.f("ix_runs_status"), "runs", ["status"], unique=False)
    op.create_table(
        "problems",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("paper_id", sa.Text(), nullable=False),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("geometry", sa.Text(), nullable=False),
        sa.Column("law", sa.Text(), nullable=False),
        sa.Column("loading", sa.Text(), nullable=False),
        sa.Column("signs", sa.Text(), nullable=False),
        sa.Column("output", sa.Text(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["paper_id"], ["papers.id"], name=op.f("fk_problems_paper_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_problems")),
    )
    op.create_index(op.f("ix_problems_paper_id"), "problems", ["paper_id"], unique=False)
    op.create_table(
        "results",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("run_id", sa.Integer(), nullable=False),
        sa.Column("solver", sa.Text(), nullable=False),
        sa.Column("suite", sa.Text(), nullable=False),
        sa.Column("job", sa.Text(), nullable=False),
        sa.Column("target", sa.Text(), nullable=False),
        sa.Column("verdict", sa.Text(), nullable=False),
        sa.Column("outcome", sa.Text(), nullable=False),
        sa.Column("host", sa.Text(), nullable=False),
        sa.Column("max_rel_error", sa.Double(), nullable=True),
        sa.Column("correct_digits", sa.Double(), nullable=True),
        sa.Column("rtol", sa.Double(), nullable=True),
        sa.Column("seconds", sa.Double(), nullable=True),
        sa.Column("recorded_at", sa.DateTime(), nullable=False),
        sa.Column("variant", sa.Text(), nullable=True),
        sa.Column("axis", sa.Text(), nullable=True),
        sa.Column("output_sha256", sa.Text(), nullable=True),
        sa.Column("reference_sha256", sa.Text(), nullable=True),
        sa.Column("expected_failure", sa.Text(), nullable=True),
        sa.Column("settings", sa.JSON(), nullable=False),
        sa.Column("parameters", sa.JSON(), nullable=False),
        sa.Column("reasons", sa.JSON(), nullable=False),
        sa.Column("hints", sa.JSON(), nullable=False),
        sa.Column("warnings", sa.JSON(), nullable=False),
        sa.Column("details", sa.JSON(), nullable=False),
        sa.Column("log", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["run_id"], ["runs.id"], name=op.f("fk_results_run_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_results")),
        sa.UniqueConstraint("run_id", "job", name=op.f("uq_results_run_id_job")),
    )
    op.create_index(
        op.f("ix_results_solver_suite_job_outcome_run_id"),
        "results",
        ["solver", "suite", "job", "outcome", "run_id"],
        unique=False,
    )
    op.create_index(
        op.f("ix_results_solver_suite_job_run_id"),
        "results",
        ["solver", "suite", "job", "run_id"],
        unique=False,
    )
    op.create_table(
        "statements",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("paper_id", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("printed", sa.Text(), nullable=False),
        sa.Column("meaning", sa.Text(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("method", sa.Text(), nullable=False),
        sa.Column("corrected", sa.Text(), nullable=True),
        sa.Column("symbols", sa.JSON(), nullable=False),
        sa.Column("has_figure", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["paper_id"], ["papers.id"], name=op.f("fk_statements_paper_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_statements")),
    )
    op.create_index(op.f("ix_statements_paper_id"), "statements", ["paper_id"], unique=False)
    op.create_table(
        "cases",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("problem_id", sa.Text(), nullable=True),
        sa.Column("statement_id", sa.Text(), nullable=True),
        sa.Column("paper_id", sa.Text(), nullable=False),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("variant", sa.Text(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("rtol", sa.Text(), nullable=False),
        sa.Column("window_start", sa.Text(), nullable=True),
        sa.Column("window_end", sa.Text(), nullable=True),
        sa.Column("stops", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["paper_id"], ["papers.id"], name=op.f("fk_cases_paper_id")),
        sa.ForeignKeyConstraint(["problem_id"], ["problems.id"], name=op.f("fk_cases_problem_id")),
        sa.ForeignKeyConstraint(
            ["statement_id"], ["statements.id"], name=op.f("fk_cases_statement_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_cases")),
    )
    op.create_index(op.f("ix_cases_paper_id"), "cases", ["paper_id"], unique=False)
    op.create_index(op.f("ix_cases_problem_id"), "cases", ["problem_id"], unique=False)
    op.create_index(op.f("ix_cases_statement_id"), "cases", ["statement_id"], unique=False)
    op.create_table(
        "curves",
        sa.Column("result_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("quantity", sa.Text(), nullable=False),
        sa.Column("compared", sa.Integer(), nullable=False),
        sa.Column("failed", sa.Integer(), nullable=False),
        sa.Column("max_abs_error", sa.Double(), nullable=True),
        sa.Column("max_rel_error", sa.Double(), nullable=True),
        sa.Column("atol", sa.Double(), nullable=True),
        sa.Column("observed_order", sa.Double(), nullable=True),
        sa.Column("points", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["result_id"], ["results.id"], name=op.f("fk_curves_result_id")),
        sa.PrimaryKeyConstraint("result_id", "position", name=op.f("pk_curves")),
    )
    op.create_table(
        "evidence",
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("statement_id", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("place", sa.Text(), nullable=False),
        sa.Column("size", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(
            ["statement_id"], ["statements.id"], name=op.f("fk_evidence_statement_id")
        ),
        sa.PrimaryKeyConstraint("position", name=op.f("pk_evidence")),
    )
    op.create_index(op.f("ix_evidence_statement_id"), "evidence", ["statement_id"], unique=False)
    op.create_table(
        "parameters",
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("problem_id", sa.Text(), nullable=True),
        sa.Column("statement_id", sa.Text(), nullable=True),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("description", sa.Text(), nullable=False),
        sa.Column("valid_range", sa.Text(), nullable=False),
        sa.Column("default_value", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["problem_id"], ["problems.id"], name=op.f("fk_parameters_problem_id")
        ),
        sa.ForeignKeyConstraint(
            ["statement_id"], ["statements.id"], name=op.f("fk_parameters_statement_id")
        ),
        sa.PrimaryKeyConstraint("position", name=op.f("pk_parameters")),
    )
    op.create_index(op.f("ix_parameters_problem_id"), "parameters", ["problem_id"], unique=False)
    op.create_index(
        op.f("ix_parameters_statement_id"), "parameters", ["statement_id"], unique=False
    )
    op.create_table(
        "quantities",
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("problem_id", sa.Text(), nullable=True),
        sa.Column("statement_id", sa.Text(), nullable=True),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("role", sa.Text(), nullable=False),
        sa.Column("description", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["problem_id"], ["problems.id"], name=op.f("fk_quantities_problem_id")
        ),
        sa.ForeignKeyConstraint(
            ["statement_id"], ["statements.id"], name=op.f("fk_quantities_statement_id")
        ),
        sa.PrimaryKeyConstraint("position", name=op.f("pk_quantities")),
    )
    op.create_index(op.f("ix_quantities_problem_id"), "quantities", ["problem_id"], unique=False)
    op.create_index(
        op.f("ix_quantities_statement_id"), "quantities", ["statement_id"], unique=False
    )
    op.create_table(
        "statement_problems",
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("statement_id", sa.Text(), nullable=False),
        sa.Column("problem_id", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["problem_id"], ["problems.id"], name=op.f("fk_statement_problems_problem_id")
        ),
        sa.ForeignKeyConstraint(
            ["statement_id"], ["statements.id"], name=op.f("fk_statement_problems_statement_id")
        ),
        sa.PrimaryKeyConstraint("position", name=op.f("pk_statement_problems")),
    )
    op.create_index(
        op.f("ix_statement_problems_problem_id"), "statement_problems", ["problem_id"], unique=False
    )
    op.create_index(
        op.f("ix_statement_problems_statement_id"),
        "statement_problems",
        ["statement_id"],
        unique=False,
    )
    op.create_table(
        "surveys",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("problem_id", sa.Text(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("at", sa.Text(), nullable=True),
        sa.Column("settings", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["problem_id"], ["problems.id"], name=op.f("fk_surveys_problem_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_surveys")),
    )
    op.create_index(op.f("ix_surveys_problem_id"), "surveys", ["problem_id"], unique=False)
    op.create_table(
        "variants",
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("problem_id", sa.Text(), nullable=True),
        sa.Column("statement_id", sa.Text(), nullable=True),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("description", sa.Text(), nullable=False),
        sa.Column("method", sa.Text(), nullable=False),
        sa.Column("second_method", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["problem_id"], ["problems.id"], name=op.f("fk_variants_problem_id")
        ),
        sa.ForeignKeyConstraint(
            ["statement_id"], ["statements.id"], name=op.f("fk_variants_statement_id")
        ),
        sa.PrimaryKeyConstraint("position", name=op.f("pk_variants")),
    )
    op.create_index(op.f("ix_variants_problem_id"), "variants", ["problem_id"], unique=False)
    op.create_index(op.f("ix_variants_statement_id"), "variants", ["statement_id"], unique=False)
    op.create_table(
        "approximation_errors",
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("survey_id", sa.Text(), nullable=False),
        sa.Column("variant", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("settings", sa.JSON(), nullable=False),
        sa.Column("error", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["survey_id"], ["surveys.id"], name=op.f("fk_approximation_errors_survey_id")
        ),
        sa.PrimaryKeyConstraint("position", name=op.f("pk_approximation_errors")),
    )
    op.create_index(
        op.f("ix_approximation_errors_survey_id"),
        "approximation_errors",
        ["survey_id"],
        unique=False,
    )
    op.create_table(
        "case_parameters",
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("case_id", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["case_id"], ["cases.id"], name=op.f("fk_case_parameters_case_id")),
        sa.PrimaryKeyConstraint("position", name=op.f("pk_case_parameters")),
    )
    op.create_index(
        op.f("ix_case_parameters_case_id"), "case_parameters", ["case_id"], unique=False
    )
    op.create_table(
        "published_values",
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("case_id", sa.Text(), nullable=False),
        sa.Column("statement_id", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("published", sa.Text(), nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.Column("at", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["case_id"], ["cases.id"], name=op.f("fk_published_values_case_id")
        ),
        sa.ForeignKeyConstraint(
            ["statement_id"], ["statements.id"], name=op.f("fk_published_values_statement_id")
        ),
        sa.PrimaryKeyConstraint("position", name=op.f("pk_published_values")),
    )
    op.create_index(
        op.f("ix_published_values_case_id"), "published_values", ["case_id"], unique=False
    )
    op.create_index(
        op.f("ix_published_values_statement_id"), "published_values", ["statement_id"], unique=False
    )
    op.create_table(
        "reference_values",
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("case_id", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("at", sa.Text(), nullable=True),
        sa.Column("value", sa.Text(), nullable=False),
        sa.Column("error", sa.Text(), nullable=False),
        sa.Column("digits", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["case_id"], ["cases.id"], name=op.f("fk_reference_values_case_id")
        ),
        sa.PrimaryKeyConstraint("position", name=op.f("pk_reference_values")),
    )
    op.create_index(
        op.f("ix_reference_values_case_id"), "reference_values", ["case_id"], unique=False
    )
