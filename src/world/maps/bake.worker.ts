import { serveJob } from '../../kernel/threads/job.ts';
import { bakeOutlines } from '../../navigation/bake/bake-nav-mesh.ts';

serveJob(bakeOutlines);
