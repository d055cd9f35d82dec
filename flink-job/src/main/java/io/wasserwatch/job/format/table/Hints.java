package io.wasserwatch.job.format.table;

import io.wasserwatch.job.format.text.DateOrder;
import io.wasserwatch.job.format.text.Numbers;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user said about a table. Where that is nothing, it is guessed.
 *
 * @param headerLine the line of the columns' names; 0 if there is none
 */
public record Hints(
    Shape shape,
    List<String> streamFields,
    List<String> timeFields,
    List<String> valueFields,
    @Nullable String groupField,
    @Nullable Character delimiter,
    @Nullable Integer headerLine,
    @Nullable Decimal decimal,
    @Nullable DateOrder dateOrder,
    ZoneId zone,
    Numbers numbers) {}
