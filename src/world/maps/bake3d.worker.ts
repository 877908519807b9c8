import { serveJob } from '../../kernel/threads/job.ts';
import { bakeTriangles } from '../../navigation/bake3d/bake-triangles.ts';

serveJob(bakeTriangles);
