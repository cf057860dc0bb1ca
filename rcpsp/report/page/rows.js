/** The rows of the Gantt chart, and which of them are shown. */
class Rows {
  constructor(container, data) {
    const elements = container.querySelectorAll(".row");
    const height = parseFloat(getComputedStyle(container).getPropertyValue("--row"));
    const open = [];
    this.all = data.rows.map(([start, finish, depth, working, resources, states], index) => {
      const element = elements[index];
      const parent = open[depth - 1];
      // A task is also found by the names of its groups.
      const text = `${parent?.text ?? ""}\n${element.firstChild.textContent.toLowerCase()}`;
      const row = { element, start, finish, height, working, resources, states, parent, text };
      return (open[depth] = Object.assign(row, { links: [], isTask: Boolean(resources) }));
    });
    for (const [from, to, kind, maximum] of data.links) {
      const link = { from: this.all[from], to: this.all[to], kind, maximum };
      link.from.links.push(link);
      link.to.links.push(link);
    }
    this.byElement = new Map(this.all.map((row) => [row.element, row]));
    this.container = container;
    this.height = height;
    this.laidOut = this.all;
    this.filter(() => true);
  }

  /** Keep the tasks that pass the test, and their groups. Returns how many tasks those are. */
  filter(test) {
    for (const row of this.all) row.passes = row.isTask && test(row);
    const tasks = this.all.filter((row) => row.passes);
    for (const task of tasks) {
      for (let row = task.parent; row && !row.passes; row = row.parent) row.passes = true;
    }
    this.fold(this.all, false);
    return tasks.length;
  }

  fold(rows, folded) {
    for (const row of rows) {
      if (row.isTask || Boolean(row.folded) === folded) continue;
      row.folded = folded;
      row.element.querySelector("button").setAttribute("aria-expanded", !folded);
    }
    this.shown = [];
    for (const row of this.all) {
      row.shown = row.passes && (!row.parent || (row.parent.shown && !row.parent.folded));
      if (row.shown) row.top = row.height * (this.shown.push(row) - 1);
    }
    this.container.style.height = `${this.shown.length * this.height}px`;
  }

  /** The shown rows between two heights. */
  between(top, bottom) {
    const first = Math.max(Math.floor(top / this.height), 0);
    return this.shown.slice(first, Math.ceil(bottom / this.height));
  }

  /** Give the browser only this run of shown rows, as thousands would make every frame slow. */
  layOut(rows) {
    const wanted = new Set(rows);
    for (const row of this.laidOut) if (!wanted.has(row)) row.element.hidden = true;
    for (const row of rows) if (row.element.hidden) row.element.hidden = false;
    this.container.style.paddingTop = `${rows[0]?.top ?? 0}px`;
    this.container.classList.add("ready");
    this.laidOut = rows;
  }
}
