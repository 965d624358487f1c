import type { Column } from "../../state/columns.ts";
import { isCount, networkModel, type Question, variables } from "../../state/plan.ts";
import type { Study } from "../../state/study.ts";
import { CHOICES } from "../../wording/controls.ts";
import { mention } from "../../wording/format.ts";
import { NumberField, SelectField } from "../common/fields.tsx";

function binder({ question, revise }: Study) {
  return (name: keyof Question) => ({ value: question[name], onChange: (value: string) => revise({ [name]: value }) });
}

/** The choices of an option whose first is the package's default, and so is left blank. */
function firstBlank(choices: Record<string, string>) {
  return Object.entries(choices).map(([value, label], i) => [i === 0 ? "" : value, label] as const);
}

export function columnChoices(columns: Column[], none: string) {
  return [["", none] as const, ...columns.map(({ name }) => [name, mention(name)] as const)];
}

function Criterion({ study }: { study: Study }) {
  const field = binder(study);
  return (
    <>
      <SelectField
        label="Criterion"
        hint="How fit is weighed against size. AIC selects the most."
        choices={firstBlank(CHOICES.criterion)}
        {...field("criterion")}
      />
      {study.question.criterion === "" && (
        <NumberField label="Gamma" hint="Usually 0 to 1. Higher selects less." min={0} step="any" {...field("gamma")} />
      )}
    </>
  );
}

function NetworkOptions({ study }: { study: Study }) {
  const { columns, question } = study;
  const field = binder(study);
  const { shrink, ownSearch } = networkModel(variables(columns, question), question);
  return (
    <>
      <SelectField
        label="Transform"
        hint="Hidden variables suit rating scales and yes/no answers. Ranks suit skewed measures."
        choices={[["", "Detect"], ...Object.entries(CHOICES.transform)]}
        {...field("transform")}
      />
      <SelectField
        label="Shrinkage"
        hint="It suits many weak links, as among a questionnaire’s items."
        choices={[
          ["", "Detect"],
          ["yes", "Shrink the links"],
          ["no", "None: clear links only"],
        ]}
        {...field("networkShrink")}
      />
      {!ownSearch && (
        <SelectField
          label="Search"
          hint="How candidate networks are found. Trying every one takes at most 6 columns."
          choices={firstBlank(CHOICES.search)}
          {...field("search")}
        />
      )}
      {!shrink && <Criterion study={study} />}
    </>
  );
}

function RegressionOptions({ study }: { study: Study }) {
  const { question } = study;
  const field = binder(study);
  const others = study.columns.filter(({ name }) => name !== question.response);
  return (
    <>
      <SelectField
        label="Family"
        hint="The kind of outcome. Counts are never assumed."
        choices={[["", "Detect"], ...Object.entries(CHOICES.family)]}
        {...field("family")}
      />
      {isCount(question.family) && (
        <SelectField
          label="Exposure"
          hint="Such as the time at risk. Effects are then on the rate."
          choices={columnChoices(
            others.filter(({ type }) => type === "numeric"),
            "None",
          )}
          {...field("exposure")}
        />
      )}
      <SelectField
        label="Rows that belong together"
        hint="The column that names each patient with several visits, or each hospital."
        choices={columnChoices(others, "None")}
        {...field("cluster")}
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
      <SelectField
        label="Shrinkage"
        hint="Shrunken effects tend to predict new rows better."
        choices={[
          ["", "None"],
          ["yes", "Shrink the effects"],
        ]}
        {...field("shrink")}
      />
      <Criterion study={study} />
      <NumberField
        label="Draws"
        hint="Of the missing values. More are slower and more exact."
        min={1}
        {...field("draws")}
      />
      <NumberField label="Seed" hint="The same seed gives the same answer." min={0} {...field("seed")} />
    </>
  );
}

export function Advanced({ study }: { study: Study }) {
  // A browser cannot point at a wrong value inside a closed disclosure.
  const reveal = (event: { currentTarget: HTMLDetailsElement }) => {
    event.currentTarget.open = true;
  };
  return (
    <details onInvalidCapture={reveal}>
      <summary>Advanced options</summary>
      <div class="fields">
        {study.question.task === "ggm" ? <NetworkOptions study={study} /> : <RegressionOptions study={study} />}
        <NumberField
          label="Most iterations"
          hint="Raise it if the search stops early."
          min={1}
          {...binder(study)("maxIterations")}
        />
      </div>
    </details>
  );
}
