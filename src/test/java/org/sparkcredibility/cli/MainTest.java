package org.sparkcredibility.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sparkcredibility.cli.Invocation.parquet;
import static org.sparkcredibility.cli.Invocation.succeeding;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkcredibility.TestSpark;

class MainTest {
  private static final String JOB = "jobs/hachemeister.conf";

  @TempDir Path folder;

  private Path result() {
    return folder.resolve("the result");
  }

  private String output() {
    return "output.path=" + result();
  }

  @Test
  void theReadmeShowsTheRealOutputAndTheResultIsWhole() throws IOException {
    Invocation run = succeeding("fit", JOB, output());
    assertThat(run.err()).isEmpty();
    assertThat(Path.of("README.md"))
        .content()
        .contains(run.out().replace(result().toString(), "results/hachemeister"));
    assertThat(parquet(result(), "premiums").get(0).<Double>getAs("premium"))
        .isCloseTo(2053.063, within(1e-3));
    assertThat(result().resolve("_SUCCESS")).exists();
    JsonNode model = new ObjectMapper().readTree(result().resolve("model.json").toFile());
    assertThat(model.at("/format").asInt()).isEqualTo(4);
    assertThat(model.at("/counts/input/used").asInt()).isEqualTo(60);
    assertThat(model.at("/job/model/between").asText()).isEqualTo("bichsel-straub");
    assertThat(model.at("/inputs/0").asText()).endsWith("jobs/data/hachemeister.csv");
    Path input = Path.of("jobs/data/hachemeister.csv");
    assertThat(model.at("/files/latest/0/bytes").asLong()).isEqualTo(Files.size(input));
    assertThat(Instant.parse(model.at("/files/latest/0/modified").asText()).toEpochMilli())
        .isEqualTo(Files.getLastModifiedTime(input).toMillis());
  }

  @Test
  void secretsReachNeitherTheResultNorAMessage() {
    String secret = "input.options.password=hunter22";
    Invocation run = succeeding("fit", JOB, output(), secret);
    Invocation failed = Invocation.of("fit", JOB, secret, "input.where=hunter22 > 1", "--verbose");
    assertThat(failed.status()).isEqualTo(2);
    assertThat(run + " " + failed).doesNotContain("hunter22");
    assertThat(result().resolve("model.json"))
        .content()
        .contains("password")
        .doesNotContain("hunter22");
    assertThat(result().resolve("report.html")).content().doesNotContain("hunter22");
  }

  @Test
  void readsACatalogTableWithoutAJobFileAndWritesCsv() {
    TestSpark.session()
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .csv("jobs/data/hachemeister.csv")
        .write()
        .saveAsTable("states");
    succeeding(
        "fit",
        "input.table=default.states",
        "input.columns.contract=[state]",
        "input.columns.period=quarter",
        "input.columns.volume=claims",
        "input.columns.ratio=average_claim",
        "input.where=state <> 4",
        output(),
        "output.format=csv");
    List<Row> rows =
        TestSpark.session()
            .read()
            .option("header", true)
            .csv(result().resolve("premiums").toString())
            .collectAsList();
    assertThat(rows).extracting(row -> row.getString(0)).containsExactly("1", "2", "3", "5");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2 | model.betwen=reml | 'model.between'",
        "2 | modl.between=reml | 'modl' (the command line).",
        "2 | input.columns.exposure=claims | 'input.columns.volume'",
        "2 | output.path=\\\\server\\share | Windows share",
        "2 | model.between=rem | 'reml'",
        "2 | model.method=trimmed | trimmed-claims",
        "2 | model.method=trimmed-claims | claims.path",
        "2 | model.known.within-variance=-1 | within-variance",
        "2 | input.columns.volume=claimz | 'claims'",
        "2 | input.columns.loss=claims | not both",
        "2 | input.path=absent.csv | absent.csv",
        "2 | input.table=t | exactly one",
        "2 | output.format=xls | parquet, csv",
        "2 | output.path=jobs | jobs",
        "2 | output.path=nosuch://bucket/x | nosuch",
        "2 | --verbos | --verbose",
        "2 | other.conf | one job file",
        "3 | input.where=state = 1 | one contract",
        "3 | input.where=state = 9 | no rows",
      })
  void failuresHaveTheirStatusAndCauseAndLeaveNoResult(int status, String argument, String cause) {
    Path statusFile = folder.resolve("status.json");
    Invocation run =
        Invocation.of("fit", JOB, output(), argument, "--status-file", statusFile.toString());
    assertThat(run.status()).as(run.err()).isEqualTo(status);
    assertThat(run.err()).startsWith("Error: ").contains(cause).doesNotContain("\tat ");
    assertThat(result()).doesNotExist();
    assertThat(statusFile).content().startsWith("{\"exit\":" + status);
  }

  @Test
  void aFailingFileSystemIsStatusOneAndVerboseShowsTheTrace() {
    String blocked = "output.path=" + folder.resolve("too long for any file system".repeat(20));
    Invocation run =
        Invocation.of("solve", "jobs/papers/gisler-1980-example-1.conf", blocked, "--verbose");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("\tat ");
  }

  @Test
  void solveWritesItsTablesAsCsv() {
    assertThat(succeeding("solve", "jobs/papers/gisler-1980-example-2.conf", output()).out())
        .contains("4.83156", "posterior_mean");
    assertThat(result().resolve("premiums/part-00000.csv")).content().contains("288,6 6 4,4.13");
  }

  @Test
  void aSimulationCanBeFittedBacktestedAndScored() {
    Path data = folder.resolve("data");
    succeeding("simulate", "simulate.contracts=200", "simulate.segments=2", "output.path=" + data);
    assertThat(parquet(data, "truth")).hasSize(200);
    String job = "jobs/large-claims.conf";
    String input = "input.path=" + data.resolve("experience");
    String claims = "claims.path=" + data.resolve("claims");
    assertThat(succeeding("fit", job, input, claims, output()).out()).contains("share above cap");
    assertThat(result().resolve("report.html"))
        .content()
        .contains("Gain against the trimming point");

    Path scored = folder.resolve("scored");
    succeeding("score", job, input, claims, "score.model=" + result(), "output.path=" + scored);
    assertThat(parquet(scored, "premiums")).isEqualTo(parquet(result(), "premiums"));
    assertThat(
            Invocation.of("score", job, input, claims, "score.model=" + result(), output())
                .status())
        .isEqualTo(2);

    succeeding(
        "backtest", job, input, claims, output(), "backtest.periods=2", "input.segments=[segment]");
    assertThat(parquet(result(), "scores")).hasSize(2 * 4 * 2);
    assertThat(result().resolve("report.html")).content().contains("Decile of premium");
  }

  @Test
  void theClaimsOwnSegmentColumnTellsEqualContractsApart() throws IOException {
    Path exposure =
        Files.writeString(
            folder.resolve("e.csv"),
            "line,contract,period,volume\na,1,1,2\na,2,1,2\nb,1,1,2\nb,2,1,2\n");
    Path claims =
        Files.writeString(
            folder.resolve("c.csv"), "Line,contract,period,amount\na,1,1,10\nb,1,1,30\n");
    succeeding(
        "fit",
        "jobs/large-claims.conf",
        "input.path=" + exposure,
        "claims.path=" + claims,
        "input.segments=[line]",
        output());
    assertThat(parquet(result(), "premiums"))
        .extracting(row -> row.<Double>getAs("mean"))
        .containsExactly(5.0, 0.0, 15.0, 0.0);
  }

  @Test
  void everyCommandHasHelpWithAnExample() {
    for (Command command : Command.ALL) {
      assertThat(succeeding(command.name(), "--help").out())
          .contains("credibility " + command.name() + " ", "Example");
    }
    assertThat(succeeding("--version").out()).matches("spark-credibility \\d+\\.\\d+\\.\\d+\\s*");
    assertThat(Invocation.of().status()).isEqualTo(2);
    assertThat(Invocation.of("fitt").err()).contains("fit");
  }

  @Test
  void aSourceMayHaveNeitherPathNorTable() {
    String query = "select * from (values (1, 2), (1, 4), (2, 7), (2, 9)) as t(contract, loss)";
    System.setProperty("derby.stream.error.file", folder.resolve("derby.log").toString());
    Invocation run =
        succeeding(
            "fit",
            "input.format=jdbc",
            "input.options.url=jdbc:derby:memory:source;create=true",
            "input.options.query=" + query,
            "input.columns.contract=contract",
            "input.columns.loss=loss",
            output());
    assertThat(run.out()).contains("4 read = 4 used");
  }

  @Test
  void theInputMayHaveSpacesAndPercentSignsInItsPath() throws IOException {
    Path input =
        Files.copy(Path.of("jobs/data/hachemeister.csv"), folder.resolve("100% (copy 2).csv"));
    assertThat(succeeding("fit", JOB, "input.path=" + input, output()).out()).contains("60 read");
  }
}
