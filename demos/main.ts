// The playground. Each file in scenes/ is a small program that uses the library; shell/ is the page around them.
import { toFileSet } from './files/dropped.ts';
import { fetchServedFiles, servedListUrl } from './files/served.ts';
import { GALLERY } from './scenes/gallery.ts';
import { ownFile } from './scenes/own-file.ts';
import { byId } from './shell/dom.ts';
import { connectFileInput } from './shell/file-input.ts';
import { Navigation } from './shell/navigation.ts';
import { Player } from './shell/player.ts';
import { Stage } from './shell/stage.ts';
import { connectTransport, resetTransport } from './shell/transport.ts';

async function startPlayground(): Promise<void> {
  const stage = new Stage();
  await stage.init();
  const player = new Player(stage);
  connectTransport(player, stage);

  const served = servedListUrl();
  const scenes = served ? { file: ownFile(() => fetchServedFiles(served)), ...GALLERY } : GALLERY;
  const navigation = new Navigation(scenes, (scene) => {
    resetTransport(player.clock, scene.speed);
    player.open(scene);
  });
  connectFileInput((dropped) => {
    const files = dropped.then(toFileSet);
    const scene = ownFile(() => files);
    navigation.go('file', scene);
  });
  navigation.followAddress();
}

// Not awaited at the top level: Pixi loads its renderer as a chunk that imports this one, and would wait for ever.
startPlayground().catch((error: Error) => {
  byId('notice').hidden = false;
  byId('notice-text').textContent = `The playground could not start. It needs WebGL 2. (${error.message})`;
  byId('again').onclick = () => location.reload();
});
