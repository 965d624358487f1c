import type { Progress } from "gems-wasm";
import { createContext } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { ask } from "../desk/client.ts";
import type { Reading } from "../desk/profile.ts";
import { type Answer, analyse, type Checks } from "./analysis.ts";
import { applyChoices, type Choice, type Choices, type Column, type ColumnType, logOf } from "./columns.ts";
import { useJob } from "./job.ts";
import { plainLook } from "./look.ts";
import { blankQuestion, makePlan, type Question } from "./plan.ts";
import { isPrepared, logName, type Recipe, withChange, withoutChange } from "./recipe.ts";

export type Study = ReturnType<typeof useStudy>;

/** Lets a warning, wherever it is shown, offer its remedy. */
export const StudyContext = createContext<Study | undefined>(undefined);

/** All the work on one file. Every answer is kept, and choices survive reading the file again. */
export function useStudy(first: Reading) {
  const { response = "", leftOut = [] } = first.recipe.source.example ?? {};
  const [recipe, setRecipe] = useState(first.recipe);
  const [reading, setReading] = useState(first);
  const [choices, setChoices] = useState<Choices>(new Map(leftOut.map((name) => [name, { used: false }])));
  const [question, setQuestion] = useState<Question>({ ...blankQuestion, response, task: response ? "glm" : "ggm" });
  const [answers, setAnswers] = useState<Answer[]>([]);
  const [shown, show] = useState(0);
  const [editing, edit] = useState<{ name: string }>();
  const [look, setLook] = useState(plainLook);
  const [queued, setQueued] = useState(false);
  const preparing = useJob();
  const fitting = useJob<Progress>();

  const columns = useMemo(() => applyChoices(reading, choices), [reading, choices]);
  const plan = useMemo(() => makePlan(columns, question), [columns, question]);

  // A run that is asked for while the table is being changed is meant for the changed table.
  useLayoutEffect(() => {
    if (!queued || (reading.recipe !== recipe && preparing.error === undefined)) return;
    setQueued(false);
    if (reading.recipe !== recipe) return fitting.fail("The last change to the table failed. Mend or undo it first.");
    if (typeof plan === "string") return fitting.fail(plan);
    fitting.start(
      (signal, onProgress) => analyse(reading, plan, { signal, onProgress }),
      (answer) => {
        setAnswers((earlier) => [...earlier, answer]);
        show(answers.length);
      },
    );
  });

  const prepare = (next: Recipe) => {
    setRecipe(next);
    preparing.start(
      (signal) => ask("describe", { signal }, next),
      (read) => setReading({ ...read, recipe: next }),
    );
  };
  const choose = (names: string[], choice: Choice) =>
    setChoices((old) => new Map([...old, ...names.map((name) => [name, { ...old.get(name), ...choice }] as const)]));
  const revise = (change: Partial<Question>) => {
    if (!fitting.running) fitting.reset();
    setQuestion((old) => ({ ...old, ...change }));
  };
  /** Puts one column in the place of another. */
  const swap = (from: string, to: string) => {
    choose([from], { used: false });
    choose([to], { used: true, keep: choices.get(from)?.keep });
    if (question.response === from) revise({ response: to });
  };
  return {
    recipe,
    reading,
    columns,
    question,
    plan,
    answers,
    shown,
    editing,
    look,
    setLook,
    preparing,
    fitting: {
      ...fitting,
      running: fitting.running || queued,
      cancel() {
        setQueued(false);
        fitting.cancel();
      },
    },
    /** Whether closing the table would lose anything. */
    worked: answers.length > 0 || fitting.running || isPrepared(recipe) || choices.size > leftOut.length,
    prepare,
    choose,
    revise,
    show,
    edit,
    run: () => setQueued(true),
    setType({ name, types, converted, scale, description }: Column, type: ColumnType) {
      if (converted) prepare(withoutChange(recipe, "number", name));
      else if (type === "numeric" && types[0] !== type) prepare(withChange(recipe, { kind: "number", column: name }));
      choose([name], { type });
      // Nothing vouches for the order of these words, so the visitor is shown it.
      if (type === "ordered" && description.type === "categorical" && !scale) edit({ name });
    },
    takeLog(column: Column) {
      const change = logOf(column);
      prepare(withChange(recipe, change));
      swap(column.name, logName(change));
    },
    dropLog(name: string, parent: string) {
      prepare(withoutChange(recipe, "log", parent));
      swap(name, parent);
    },
    addChecks: (index: number, checks: Checks) =>
      setAnswers((all) => all.map((answer, i) => (i === index ? { ...answer, ...checks } : answer))),
  };
}
