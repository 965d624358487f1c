import type { Regression } from "gems-wasm";
import { useMemo } from "preact/hooks";
import { ask } from "../../desk/client.ts";
import { validationFigures } from "../../state/figures.ts";
import { validationVerdict } from "../../wording/checks.ts";
import { count, validationMeasures } from "../../wording/format.ts";
import { FigureView } from "../common/plot.tsx";
import { CheckForm, type CheckProps } from "./check.tsx";

export function ValidationCheck(props: CheckProps & { fit: Regression }) {
  const { answer, fit, stem } = props;
  const { validation } = answer;
  const figures = useMemo(() => validationFigures(answer), [validation]);
  const most = fit.clusters ?? fit.n;
  const sizes = [...new Set([5, 10, 20].map((folds) => Math.min(folds, most)))];
  return (
    <CheckForm
      {...props}
      question="How well would it predict new rows?"
      about="Set each part of the rows aside in turn, repeat the whole analysis on the rest, and predict the part that it has not seen."
      verdict={validation && validationVerdict(validation)}
      warnings={validation?.warnings}
      actions={["Cross-validate", "Cross-validate again"]}
      effort={{ label: "Folds", sizes, first: Math.min(10, most), name: (size) => count(size, "fold") }}
      run={(control, folds) => ask("crossValidate", control, answer.reading.recipe, fit, folds)}
    >
      {validation && (
        <dl class="sheet measures">
          {validationMeasures(validation).map(([name, value]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
      )}
      {figures.length > 0 && (
        <div class="pair">
          {figures.map((figure) => (
            <FigureView key={figure.name} figure={figure} stem={stem} />
          ))}
        </div>
      )}
    </CheckForm>
  );
}
