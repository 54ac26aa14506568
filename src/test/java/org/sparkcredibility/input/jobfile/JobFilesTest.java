package org.sparkcredibility.input.jobfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.JobKeys;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.run.fit.Methods;

class JobFilesTest {
  @TempDir Path folder;

  private static Settings job(String... arguments) {
    return JobFiles.read(List.of(arguments), new Configuration());
  }

  private String write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text).toString();
  }

  @Test
  void aPathIsRelativeToWhereItIsWritten() throws IOException {
    write("common files/base.conf", "input.path = \"a:b.csv\"\nmodel.between = reml");
    String file =
        write(
            "jobs/job.conf",
            "\uFEFFinclude \"../common files/base\"\nclaims.path = ../claims\nscore.model = ${?HOME}");
    Settings job = job("file:" + file, "output.path=out/day=1");
    assertThat(job.text("input.path")).isEqualTo("file:" + folder + "/common files/a:b.csv");
    assertThat(job.text("claims.path")).isEqualTo("file:" + folder + "/claims");
    assertThat(job.text("output.path")).isEqualTo("file:" + Path.of("out/day=1").toAbsolutePath());
    assertThat(job.optionalText("score.model")).isEqualTo(System.getenv("HOME"));
    assertThat(job.text("model.between")).isEqualTo("reml");
  }

  @Test
  void valuesOnTheCommandLineNeedNoQuoting() {
    Settings job =
        job(
            "output.path=s3a://bucket/x#1",
            "input.columns.contract=[a b, \"c,d\", 01]",
            "input.where=line = 'a' // b",
            "input.segments=[]",
            "model.between=reml",
            "model.between=unbiased",
            "input.columns.volume=null",
            "input.delimiter=;");
    assertThat(job.text("output.path")).isEqualTo("s3a://bucket/x#1");
    assertThat(job.names("input.columns.contract")).containsExactly("a b", "c,d", "01");
    assertThat(job.text("input.where")).isEqualTo("line = 'a' // b");
    assertThat(job.names("input.segments")).isEmpty();
    assertThat(job.text("model.between")).isEqualTo("unbiased");
    assertThat(job.has("input.columns.volume")).isFalse();
  }

  @Test
  void unknownKeysAreRefusedWhereverTheyStand() throws IOException {
    String file = write("job.conf", "\ninput.contract = a");
    assertThatThrownBy(() -> job(file))
        .hasMessageContainingAll("job.conf, line 2", "'input.columns.contract'");
    assertThatThrownBy(() -> job("backtest.models.a.metod=x"))
        .hasMessageContaining("'backtest.models.a.method'");
    assertThatThrownBy(() -> job("model.trimming=5")).hasMessageContaining("keys of its own");
    assertThatThrownBy(() -> job("model.between.x=5")).hasMessageContaining("takes a value");
    assertThat(job("input.options.any.key=1").has("input.options")).isTrue();
  }

  @Test
  void aMissingOrCircularFileIsAnError() throws IOException {
    String lacking = write("lacking.conf", "include \"absent.conf\"");
    String circular = write("circular.conf", "include \"circular.conf\"");
    assertThatThrownBy(() -> job(lacking))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining("absent.conf");
    assertThatThrownBy(() -> job(circular)).hasMessageContaining("includes itself");
    assertThatThrownBy(() -> job("absent.conf")).hasMessageContaining("no job file absent.conf");
  }

  @Test
  void theMethodsReadEveryKeyOfTheReferenceAndTakeItsDefault() {
    Map<String, Object> reference = new TreeMap<>();
    JobKeys.defaults()
        .forEach(
            (key, value) -> {
              if (key.startsWith("model.")) {
                reference.put(key.substring("model.".length()), value);
              }
            });
    reference.keySet().removeAll(List.of("method", "parts"));
    assertThat(reference.keySet())
        .containsExactlyInAnyOrderElementsOf(
            Methods.settings().stream().map(Setting::key).toList());
    for (Setting<?> setting : Methods.settings()) {
      Object stated = reference.get(setting.key());
      assertThat(setting.isDefault(stated)).as(setting.key()).isTrue();
    }
  }
}
