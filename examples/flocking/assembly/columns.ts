// AssemblyScript names an import after its file, so these are the addresses that instantiateModule offers as `columns`.

export declare const rows: i32;

export declare namespace Transform {
  const x: usize;
  const y: usize;
}

export declare namespace Bird {
  const present: usize;
  const vx: usize;
  const vy: usize;
  const ax: usize;
  const ay: usize;
}
