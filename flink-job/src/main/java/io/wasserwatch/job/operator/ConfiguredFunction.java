package io.wasserwatch.job.operator;

import io.wasserwatch.job.option.Rules;
import io.wasserwatch.job.option.parser.Settings;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.streaming.api.functions.ProcessFunction;

/** A step with no key and no state, which goes by each stream's rules. */
public abstract class ConfiguredFunction<I, O> extends ProcessFunction<I, O> {
  private static final long serialVersionUID = 1;

  private final Settings settings;
  protected transient Rules rules;

  protected ConfiguredFunction(Settings settings) {
    this.settings = settings;
  }

  @Override
  @Initializer
  public void open(OpenContext context) {
    rules = new Rules(settings);
  }
}
