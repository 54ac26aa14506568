package org.sparkcredibility.output;

import static org.apache.parquet.schema.LogicalTypeAnnotation.dateType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.decimalType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.intType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.stringType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.timestampType;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BINARY;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BOOLEAN;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.DOUBLE;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.FLOAT;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT32;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT64;
import static org.apache.parquet.schema.Types.optional;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.apache.spark.sql.types.AnsiIntervalType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.portfolio.validation.KeyColumn;

/** A Parquet file of a result table, which Spark reads back with the table's types. */
final class ParquetTableWriter implements PartWriter.Format {
  private static final long ROW_GROUP_BYTES = 32L << 20;

  private enum Stored {
    LONG,
    INT,
    DATE,
    DOUBLE,
    FLOAT,
    FLAG,
    TEXT,
    BINARY,
    DECIMAL,
    MICROS,
    MONTHS
  }

  /** How a column's values are converted, and its type in the file. */
  private record Column(Stored stored, Type type) {
    static Column of(StructField field) {
      DataType type = field.dataType();
      return switch (type.typeName()
          .replaceFirst("^(decimal|interval (?:year|month)|interval).*", "$1")) {
        case "long" -> of(field, Stored.LONG, optional(INT64));
        case "integer" -> of(field, Stored.INT, optional(INT32));
        case "short", "byte" ->
            of(
                field,
                Stored.INT,
                optional(INT32).as(intType(Byte.SIZE * type.defaultSize(), true)));
        case "date" -> of(field, Stored.DATE, optional(INT32).as(dateType()));
        case "double" -> of(field, Stored.DOUBLE, optional(DOUBLE));
        case "float" -> of(field, Stored.FLOAT, optional(FLOAT));
        case "boolean" -> of(field, Stored.FLAG, optional(BOOLEAN));
        case "binary" -> of(field, Stored.BINARY, optional(BINARY));
        case "decimal" -> {
          DecimalType digits = (DecimalType) type;
          yield of(
              field,
              Stored.DECIMAL,
              optional(FIXED_LEN_BYTE_ARRAY)
                  .length(width(digits))
                  .as(decimalType(digits.scale(), digits.precision())));
        }
        case "timestamp", "timestamp_ntz" ->
            of(
                field,
                Stored.MICROS,
                optional(INT64).as(timestampType(type instanceof TimestampType, TimeUnit.MICROS)));
        case "interval year", "interval month" -> of(field, Stored.MONTHS, optional(INT32));
        case "interval" -> of(field, Stored.MICROS, optional(INT64));
        default -> of(field, Stored.TEXT, optional(BINARY).as(stringType()));
      };
    }

    private static Column of(
        StructField field, Stored stored, Types.PrimitiveBuilder<PrimitiveType> type) {
      return new Column(stored, type.named(field.name()));
    }
  }

  private final ParquetWriter<@Nullable Object[]> writer;

  ParquetTableWriter(FSDataOutputStream out, StructType schema, Configuration hadoop)
      throws IOException {
    Builder builder = new Builder(new OpenFile(out), new RowSupport(schema));
    builder.withConf(hadoop).withRowGroupSize(ROW_GROUP_BYTES).withCompressionCodec(codec(hadoop));
    // Computed numbers hardly ever repeat, so a dictionary of them would only be built and dropped.
    for (StructField field : schema.fields()) {
      if (field.dataType() instanceof DoubleType) {
        builder.withDictionaryEncoding(field.name(), false);
      }
    }
    writer = builder.build();
  }

  private static int width(DecimalType type) {
    return Decimal.minBytesForPrecision()[type.precision()];
  }

  private static CompressionCodecName codec(Configuration hadoop) {
    String name = hadoop.get("spark.sql.parquet.compression.codec", "snappy");
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "none" -> CompressionCodecName.UNCOMPRESSED;
      case "lz4raw" -> CompressionCodecName.LZ4_RAW;
      default -> CompressionCodecName.fromConf(name);
    };
  }

  @Override
  public void write(@Nullable Object[] row) throws IOException {
    writer.write(row);
  }

  @Override
  public void finish() throws IOException {
    writer.close();
  }

  /** An open stream that ignores close, which Parquet calls also after a failure. */
  private record OpenFile(FSDataOutputStream out) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSize) {
      return new DelegatingPositionOutputStream(out) {
        @Override
        public long getPos() {
          return out.getPos();
        }

        @Override
        public void close() {}
      };
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return create(blockSize);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }

  private static final class Builder extends ParquetWriter.Builder<@Nullable Object[], Builder> {
    private final RowSupport support;

    Builder(OutputFile file, RowSupport support) {
      super(file);
      this.support = support;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    protected WriteSupport<@Nullable Object[]> getWriteSupport(Configuration hadoop) {
      return support;
    }
  }

  private static final class RowSupport extends WriteSupport<@Nullable Object[]> {
    private final StructType schema;
    private final StructField[] fields;
    private final String[] names;
    private final Stored[] stored;
    private final String[] latestTexts;
    private final Binary[] latestBytes;
    private @Nullable RecordConsumer consumer;

    RowSupport(StructType schema) {
      this.schema = schema;
      fields = schema.fields();
      names = schema.fieldNames();
      latestTexts = new String[names.length];
      latestBytes = new Binary[names.length];
      stored = Arrays.stream(fields).map(field -> Column.of(field).stored()).toArray(Stored[]::new);
    }

    @Override
    public WriteContext init(Configuration hadoop) {
      List<Type> columns = Arrays.stream(fields).map(field -> Column.of(field).type()).toList();
      Map<String, String> footer = new HashMap<>();
      // Without a version, Spark refuses to read early dates, not knowing which calendar they use.
      footer.put(
          "org.apache.spark.version", org.apache.spark.package$.MODULE$.SPARK_VERSION_SHORT());
      if (Arrays.stream(fields).anyMatch(field -> field.dataType() instanceof AnsiIntervalType)) {
        // Parquet has no type for Spark's intervals, so Spark looks for its own schema.
        footer.put("org.apache.spark.sql.parquet.row.metadata", schema.json());
      }
      return new WriteContext(new MessageType("spark_schema", columns), footer);
    }

    @Override
    public void prepareForWrite(RecordConsumer target) {
      consumer = target;
    }

    @Override
    public void write(@Nullable Object[] row) {
      RecordConsumer out = Objects.requireNonNull(consumer);
      out.startMessage();
      for (int i = 0; i < names.length; i++) {
        Object cell = row[i];
        if (cell != null) {
          out.startField(names[i], i);
          add(out, i, cell);
          out.endField(names[i], i);
        }
      }
      out.endMessage();
    }

    /** Writes a cell in its column's type. A key of any type may have travelled as text. */
    private void add(RecordConsumer out, int column, Object cell) {
      switch (stored[column]) {
        case DOUBLE ->
            out.addDouble(
                cell instanceof Double number ? number : Double.parseDouble(cell.toString()));
        case LONG -> out.addLong(whole(cell));
        case MICROS -> out.addLong(KeyColumn.asLong(cell.toString(), fields[column].dataType()));
        case MONTHS ->
            out.addInteger((int) KeyColumn.asLong(cell.toString(), fields[column].dataType()));
        case FLOAT -> out.addFloat(Float.parseFloat(cell.toString()));
        case BINARY ->
            out.addBinary(Binary.fromConstantByteArray(HexFormat.of().parseHex(cell.toString())));
        case INT -> out.addInteger((int) whole(cell));
        case DATE -> out.addInteger((int) LocalDate.parse(cell.toString()).toEpochDay());
        case FLAG -> out.addBoolean(Boolean.parseBoolean(cell.toString()));
        case TEXT -> out.addBinary(text(column, cell.toString()));
        case DECIMAL -> out.addBinary(decimal((DecimalType) fields[column].dataType(), cell));
      }
    }

    /** Encodes a text, once for a run of equal ones, as a status or a segment mostly is. */
    private Binary text(int column, String text) {
      if (!text.equals(latestTexts[column])) {
        latestTexts[column] = text;
        latestBytes[column] = Binary.fromConstantByteArray(text.getBytes(StandardCharsets.UTF_8));
      }
      return latestBytes[column];
    }

    /** The digits without the point, in two's complement with the highest byte first. */
    private static Binary decimal(DecimalType type, Object cell) {
      BigInteger digits = new BigDecimal(cell.toString()).setScale(type.scale()).unscaledValue();
      byte[] bytes = new byte[width(type)];
      for (int i = 0; i < bytes.length; i++) {
        bytes[bytes.length - 1 - i] = digits.shiftRight(Byte.SIZE * i).byteValue();
      }
      return Binary.fromConstantByteArray(bytes);
    }

    private static long whole(Object cell) {
      return cell instanceof Long number ? number : Long.parseLong(cell.toString());
    }
  }
}
