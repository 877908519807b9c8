export * from '../../tiles/index.ts';
