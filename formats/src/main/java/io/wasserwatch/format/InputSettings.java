package io.wasserwatch.format;

import io.wasserwatch.format.text.DateOrder;
import io.wasserwatch.format.text.DecimalMark;
import io.wasserwatch.format.text.Glob;
import io.wasserwatch.format.text.Numbers;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about the input. Whatever is null or empty is inferred from the data. Each
 * component is explained by the flag of its name.
 *
 * @param header the number of the line that names a table's columns, or 0 for none
 * @param encoding the name of a charset
 */
public record InputSettings(
    Format format,
    List<String> streamFields,
    List<String> timeFields,
    List<String> valueFields,
    @Nullable String groupField,
    List<Glob> include,
    List<Glob> exclude,
    List<Glob> rate,
    Numbers numbers,
    ZoneId zone,
    @Nullable DateOrder dateOrder,
    @Nullable Domain domain,
    TableShape shape,
    boolean joinFiles,
    @Nullable Integer header,
    @Nullable Character delimiter,
    @Nullable DecimalMark decimal,
    @Nullable String encoding,
    @Nullable String avroSchema,
    @Nullable RegistryAddress schemaRegistry,
    List<Glob> ignoredTags)
    implements Serializable {}
