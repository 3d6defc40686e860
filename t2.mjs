import * as nd from 'ndshare'; import {createPool} from 'ndshare/workers';
const [mode,heap]=process.argv.slice(2); const keep=[]; for(let i=0;i<+heap;i++)keep.push({a:i,b:[i]});
const p=createPool(); let t=performance.now(),peak=0, c=process.cpuUsage();
for(let i=0;i<(+heap?100:300);i++){const a=nd.zeros([4*2**20]); a.data.fill(1); if(mode=='pool') await p.forRange(2,(s,e,{a})=>a.get(s),{args:{a}}); peak=Math.max(peak,process.memoryUsage.rss())}
t=performance.now()-t;c=process.cpuUsage(c);if(mode=='pool')await new Promise(r=>setTimeout(r,900));
console.log(mode,heap,'peak',peak>>>20,peak/2**20|0,'ms',t|0,'cpu',(c.user+c.system)/1000|0,'end',process.memoryUsage.rss()/2**20|0,'heap',process.memoryUsage().heapUsed>>20,keep.length)
