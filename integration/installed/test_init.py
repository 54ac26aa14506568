"""A first job from a file."""

import spark_credibility


def test_the_drafted_job_runs(states, tmp_path):
    export = tmp_path / "export.csv"
    states.to_csv(export, index=False)
    job = tmp_path / "job.conf"

    job.write_text(spark_credibility.init(export, "model.between=unbiased"))
    summary = spark_credibility.run("fit", job, f"output.path={tmp_path / 'result'}")

    assert 'ratio = "average_claim"' in job.read_text()
    assert "2,055.17" in summary  # The first state's premium in actuar.
