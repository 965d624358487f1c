import type { Question } from "../../state/plan.ts";
import { NumberField, SelectField } from "../common/fields.tsx";

interface Props {
  question: Question;
  onChange(change: Partial<Question>): void;
}

export function Advanced({ question, onChange }: Props) {
  const field = (name: keyof Question) => ({
    value: question[name],
    onChange: (value: string) => onChange({ [name]: value }),
  });
  // A browser cannot point at a wrong value inside a closed disclosure.
  const reveal = (event: { currentTarget: HTMLDetailsElement }) => {
    event.currentTarget.open = true;
  };
  return (
    <details onInvalidCapture={reveal}>
      <summary>Advanced options</summary>
      <div class="fields">
        {question.task === "ggm" ? (
          <>
            <SelectField
              label="Transform"
              hint="Ranks suit skewed values and rating scales."
              choices={[
                ["", "None"],
                ["rank", "Ranks, as normal scores"],
              ]}
              {...field("transform")}
            />
            <SelectField
              label="Search"
              hint="How candidate networks are found."
              choices={[
                ["", "Link by link"],
                ["path", "Graphical lasso path"],
                ["exhaustive", "Every network (few columns)"],
              ]}
              {...field("search")}
            />
          </>
        ) : (
          <>
            <SelectField
              label="Family"
              hint="The kind of outcome. Counts are never assumed."
              choices={[
                ["", "Detect"],
                ["binomial", "Two values (logistic)"],
                ["gaussian", "A measurement (linear)"],
                ["poisson", "A count (Poisson)"],
              ]}
              {...field("family")}
            />
            <SelectField
              label="Predictors"
              hint="Keep all if you chose them beforehand."
              choices={[
                ["", "Select the useful ones"],
                ["all", "Keep all"],
              ]}
              {...field("select")}
            />
            <NumberField
              label="Draws"
              hint="For rows that lack several categories. More are slower and more exact."
              min={1}
              {...field("draws")}
            />
            <NumberField label="Seed" hint="The same seed gives the same answer." min={0} {...field("seed")} />
          </>
        )}
        <SelectField
          label="Criterion"
          hint="How fit is weighed against size."
          choices={[
            ["", "Extended BIC"],
            ["bic", "BIC"],
            ["aic", "AIC (most lenient)"],
          ]}
          {...field("criterion")}
        />
        {question.criterion === "" && (
          <NumberField
            label="Gamma"
            hint="Usually 0 to 1. Higher selects less."
            min={0}
            step="any"
            {...field("gamma")}
          />
        )}
        <NumberField
          label="Most iterations"
          hint="Raise it if the search stops early."
          min={1}
          {...field("maxIterations")}
        />
      </div>
    </details>
  );
}
