// What has been worked out for a file before its own turn, so that a survey's work is not done again.
import type TS from "typescript";
import { CostModel } from "../inline/cost";
import { cached } from "../memo";
import { Lessons } from "../optimise/lessons";
import { Reach } from "./link/reach";
import type { Project } from "./project";
import { worldOf } from "./world";

interface Study {
  reach: Reach;
  lessons: Lessons;
}

export class Studies {
  private readonly waiting = new Map<TS.SourceFile, Study>();
  private readonly costs: CostModel;

  constructor(readonly project: Project) {
    this.costs = new CostModel(project);
  }

  /** For a survey, which changes nothing that a later attempt could see. */
  lend(file: TS.SourceFile): Study {
    return cached(this.waiting, file, () => {
      const module = this.project.moduleOf(file);
      const reach = new Reach(this.project, module);
      return { reach, lessons: new Lessons(module, worldOf(this.project, module, reach), this.costs) };
    });
  }

  /** For the file's own turn. No later survey gets what that learns, such as the wagers that it lost. */
  take(file: TS.SourceFile): Study {
    const study = this.lend(file);
    this.waiting.delete(file);
    return study;
  }
}
