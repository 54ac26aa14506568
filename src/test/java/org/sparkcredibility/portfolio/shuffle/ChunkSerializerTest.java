package org.sparkcredibility.portfolio.shuffle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.reflect.ClassTag;

class ChunkSerializerTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final String RECORDS =
      "0000000000000102" + "00000003" + "0a0b0c" + "7f00000000000000" + "00000001" + "ff";

  private static List<String> read(String hex) {
    var records =
        new ChunkSerializer()
            .newInstance()
            .deserializeStream(new ByteArrayInputStream(HEX.parseHex(hex)))
            .asKeyValueIterator();
    List<String> seen = new ArrayList<>();
    while (records.hasNext()) {
      var next = records.next();
      seen.add(Long.toHexString((Long) next._1()) + " " + HEX.formatHex((byte[]) next._2()));
    }
    return seen;
  }

  @Test
  void writesAndReadsTheDescribedLayout() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new ChunkSerializer()
        .newInstance()
        .serializeStream(bytes)
        .writeKey((Object) 0x102L, ClassTag.Any())
        .writeValue(new byte[] {10, 11, 12}, ClassTag.Any())
        .writeKey((Object) (0x7FL << 56), ClassTag.Any())
        .writeValue(new byte[] {-1}, ClassTag.Any())
        .close();
    assertThat(HEX.formatHex(bytes.toByteArray())).isEqualTo(RECORDS);
    assertThat(read(RECORDS)).containsExactly("102 0a0b0c", "7f00000000000000 ff");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8, 12, 14, 16, 27})
  void aCutInsideARecordIsNotTakenForTheEnd(int bytes) {
    assertThatThrownBy(() -> read(RECORDS.substring(0, 2 * bytes)))
        .isExactlyInstanceOf(IOException.class);
  }
}
