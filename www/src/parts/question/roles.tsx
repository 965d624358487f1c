import type { Column } from "../../state/columns.ts";
import type { Study } from "../../state/study.ts";
import { mention } from "../../wording/format.ts";
import { usePaging } from "../common/basics.tsx";
import { Options } from "../common/fields.tsx";

export function levelChoices(levels: string[]) {
  return levels.map((level) => [level, mention(level)] as const);
}

/** Which predictors stay whatever the data say, and what each category is compared with. */
export function Roles({ predictors, study: { choose, question } }: { predictors: Column[]; study: Study }) {
  const [shown, foot] = usePaging(predictors, 20, "predictor");
  const all = question.select !== "";
  return (
    <div class="tight">
      <p class="small">
        A confounder that is always kept adjusts the other effects, however weak its own. A category’s other levels are
        compared with its reference.
      </p>
      <div class="sheet roles">
        <table class="columns" aria-label="Predictors’ roles">
          <thead>
            <tr>
              <th scope="col">Always keep</th>
              <th scope="col">Reference level</th>
            </tr>
          </thead>
          <tbody>
            {shown.map(({ name, keep, levels, reference }) => (
              <tr key={name}>
                <th scope="row">
                  <label>
                    <input
                      type="checkbox"
                      checked={keep || all}
                      disabled={all}
                      onChange={(event) => choose([name], { keep: event.currentTarget.checked })}
                    />
                    <span class="unseen">Always keep </span>
                    {mention(name, 100)}
                  </label>
                </th>
                <td>
                  {levels && reference !== undefined && (
                    <select
                      aria-label={`Reference level of ${name}`}
                      value={reference}
                      onChange={(event) => choose([name], { reference: event.currentTarget.value })}
                    >
                      <Options choices={levelChoices(levels)} />
                    </select>
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        {foot}
      </div>
    </div>
  );
}
